using System.Globalization;

namespace BiGreedy.Formats;

/// <summary>Reads an option's value, the same way in every locale.</summary>
internal static class OptionValue
{
    /// <summary>What a <see cref="TimeSpan"/> can hold, with room to add to it.</summary>
    private const double LeastSeconds = 1e-6,
        MostSeconds = 1e9;

    public static double Number(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : throw new InvalidProblemException(
                $"'{SafeText.Excerpt(value)}' is not a finite number. Write it like 0.5 or 1e-3."
            );

    /// <summary>A number, which may be written as a percentage.</summary>
    public static double Share(string value) => value.EndsWith('%') ? Number(value[..^1]) / 100 : Number(value);

    public static double Limit(string value) => NoLimit.Parse(value) ?? Number(value);

    public static int Count(string value) =>
        int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count > 0
            ? count
            : throw new InvalidProblemException(
                $"'{SafeText.Excerpt(value)}' is not a count. Give a whole number from 1 to {int.MaxValue}."
            );

    public static long Integer(string value) =>
        long.TryParse(value, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number)
            ? number
            : throw new InvalidProblemException(
                $"'{SafeText.Excerpt(value)}' is not a whole number. Give one of at most 18 digits."
            );

    public static TimeSpan Seconds(string value) =>
        Number(value) is > 0 and double seconds
            ? TimeSpan.FromSeconds(Math.Clamp(seconds, LeastSeconds, MostSeconds))
            : throw new InvalidProblemException($"{value} is not positive. Give more than 0 seconds.");

    /// <summary>Puts an option's name before any fault in its value.</summary>
    public static T Named<T>(string name, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (InvalidProblemException exception)
        {
            throw new InvalidProblemException($"{name}: {exception.Message}");
        }
    }

    public static string Choice(string value, IReadOnlyList<string> choices) =>
        choices.FirstOrDefault(choice => choice.Equals(value, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidProblemException(
            $"'{SafeText.Excerpt(value)}' is unknown. {Suggestion.For(value, choices)}"
        );

    public static bool Yes(string value) =>
        value == "true" || (value != "false" && Choice(value, ["yes", "no"]) == "yes");
}
