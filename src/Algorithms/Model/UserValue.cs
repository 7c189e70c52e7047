using System.Globalization;

namespace BiGreedy;

/// <summary>Checks what a user's function returns.</summary>
internal static class UserValue
{
    public static double Checked(double value, ReadOnlySpan<double> x) =>
        double.IsFinite(value) ? value : throw NotFinite(value, x);

    public static string Describe(ReadOnlySpan<double> x)
    {
        const int Shown = 8;
        IEnumerable<string> first = x[..Math.Min(Shown, x.Length)]
            .ToArray()
            .Select(z => z.ToString("G6", CultureInfo.InvariantCulture));
        return $"x = ({string.Join(", ", first)}{(x.Length > Shown ? ", ..." : "")})";
    }

    private static InvalidProblemException NotFinite(double value, ReadOnlySpan<double> x) =>
        new(
            $"The function returned {value} at {Describe(x)}. "
                + $"It must be finite everywhere in the box, corners included: mend it or narrow the box."
        );
}
