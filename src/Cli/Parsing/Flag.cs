using System.CommandLine;
using System.Globalization;
using BiGreedy.Formats;

namespace BiGreedy.Cli;

/// <summary>
/// Options whose values are parsed here, the same way in every locale, with a message that names the option.
/// </summary>
internal static class Flag
{
    public static Option<string> WithValue(string name, string argument, string help) =>
        new($"--{name}") { HelpName = argument, Description = help };

    public static Option<bool> Switch(string name, string help) =>
        new($"--{name}") { Description = help, Arity = ArgumentArity.Zero };

    public static Option<string> Seed() => WithValue("seed", "S", "Fixes every random choice (2018).");

    public static int? Count(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Named(option.Name, () => OptionValue.Count(text)) : null;

    public static long? Integer(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is not { } text ? null
        : long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) ? value
        : throw new InvalidProblemException(
            $"{option.Name}: '{SafeText.Excerpt(text)}' is not a whole number. Give one of at most 18 digits."
        );

    public static TimeSpan? Seconds(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is not { } text ? null
        : Named(option.Name, () => OptionValue.Number(text)) is > 0 and var seconds
            ? TimeSpan.FromSeconds(Math.Clamp(seconds, 1e-6, 1e9))
        : throw new InvalidProblemException($"{option.Name}: {text} is not positive. Give more than 0 seconds.");

    public static string? Choice(this ParseResult parsed, Option<string> option, IReadOnlyList<string> choices) =>
        parsed.GetValue(option) is { } text ? Named(option.Name, () => OptionValue.Choice(text, choices)) : null;

    public static string Choice(this ParseResult parsed, Argument<string> argument, IReadOnlyList<string> choices) =>
        Named(argument.Name, () => OptionValue.Choice(parsed.GetRequiredValue(argument), choices));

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
}
