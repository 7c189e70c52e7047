namespace BiGreedy.Formats;

/// <summary>The words that say that a variable has no limit.</summary>
internal static class NoLimit
{
    private static readonly string[] Words = ["inf", "infinity", "∞", "null", "none"];

    /// <summary>Infinity with the word's sign, or null for any other text.</summary>
    public static double? Parse(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> word = text.TrimStart("+-−");
        foreach (string known in Words)
        {
            if (word.Equals(known, StringComparison.OrdinalIgnoreCase))
            {
                return text[0] is '-' or '−' ? double.NegativeInfinity : double.PositiveInfinity;
            }
        }

        return null;
    }

    /// <summary>The same without the words that could also mean a missing number.</summary>
    public static double? ParseInfinity(ReadOnlySpan<char> text) => text.ContainsAny("iI∞") ? Parse(text) : null;

    /// <summary>As a lower limit, a word without a sign means none too.</summary>
    public static double AsLower(double limit) => double.IsInfinity(limit) ? double.NegativeInfinity : limit;
}

/// <summary>Which cells of a table are read as infinity.</summary>
internal enum Infinities
{
    None,

    /// <summary>Those that say so.</summary>
    Spelled,

    /// <summary>Also null and none.</summary>
    WordsForNoLimit,
}
