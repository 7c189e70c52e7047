namespace BiGreedy.Harness;

/// <summary>What a budget is counted in. A point of a curve may lack a count.</summary>
internal sealed record Measure(string Name, string Unit, Func<CurvePoint, double?> Of)
{
    /// <summary>A clock's tick. A budget of 0 would have no place on a logarithmic axis, and no ratio.</summary>
    private const double LeastSeconds = 1e-7;

    public static Measure Time { get; } = new("time", "seconds", point => Math.Max(LeastSeconds, point.Seconds));

    public static Measure Queries { get; } =
        new("queries", "queries", point => point.Queries is { } count ? Math.Max(1, count) : null);
}
