namespace BiGreedy.Harness;

/// <summary>What the values on one instance are measured against.</summary>
/// <param name="Best">The best value known.</param>
/// <param name="Corner">The value of the better corner of the box, which takes no algorithm.</param>
/// <param name="IsProven">Whether the best value is proven optimal.</param>
internal sealed record Yardstick(double Best, double Corner, bool IsProven)
{
    /// <summary>A published value has often been rounded up by this share.</summary>
    private const double PublishedRounding = 1e-5;

    /// <summary>
    /// A proven bound that the published value is above, which shows that it belongs to another problem.
    /// </summary>
    public double? Refutation { get; private init; }

    public double AttainableGain => Best - Corner;

    /// <summary>
    /// From an instance's successful trials. A published value counts only where no proof overrules it.
    /// </summary>
    public static Yardstick Of(IReadOnlyList<TrialRecord> records, double? published)
    {
        double found = records.Max(record => record.Value.GetValueOrDefault());
        double bound = records.Min(record => record.UpperBound) ?? double.PositiveInfinity;
        bool isProven = records.Any(record => record.IsOptimal);
        double best = !isProven && published <= bound ? Math.Max(found, published.Value) : found;
        return new(best, records[0].Value.GetValueOrDefault() - records[0].Gain.GetValueOrDefault(), isProven)
        {
            Refutation = published - bound > PublishedRounding * Math.Abs(bound) ? bound : null,
        };
    }

    public double Gap(double value) => PairedComparison.IsTie(Best, value) ? 0 : Best - value;

    /// <summary>
    /// The gap as a share of the attainable gain, which a fixed size can make negative. Where a corner is best, any gap
    /// is infinite.
    /// </summary>
    public double RelativeGap(double value) => Gap(value) == 0 ? 0 : Gap(value) / Math.Abs(Gap(Corner));
}
