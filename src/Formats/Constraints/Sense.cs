namespace BiGreedy.Formats;

/// <summary>A constraint's limits as LP files and solvers state them: a sense and a right-hand side.</summary>
internal static class Sense
{
    public const string Key = "sense",
        RightHandSide = "rhs";

    public const string Mixed = "A constraint has either lower and upper, or sense and rhs. Give one of the two pairs.";

    /// <summary>As in LP files, &lt; means ≤. A sheet may keep an apostrophe before what could be a formula.</summary>
    public static Interval LimitsOf(string sense, double limit, Place place) =>
        sense.TrimStart('\'').ToLowerInvariant() switch
        {
            "<=" or "=<" or "<" or "≤" or "l" or "le" => new(double.NegativeInfinity, limit),
            ">=" or "=>" or ">" or "≥" or "g" or "ge" => new(limit, double.PositiveInfinity),
            "=" or "==" or "e" or "eq" => new(limit, limit),
            _ => throw place.Fault($"The sense {SafeText.Quoted(sense)} is unknown. Give <=, >= or =."),
        };
}
