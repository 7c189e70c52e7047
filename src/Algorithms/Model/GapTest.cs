namespace BiGreedy;

/// <summary>
/// Makes computed bounds safe against rounding, and decides when a gap is closed. No rule has a unit.
/// </summary>
internal sealed class GapTest(Accuracy accuracy)
{
    /// <summary>The share of the value that a gap may have and still count as closed.</summary>
    private const double RelativeTolerance = 1e-9;

    /// <summary>The largest share of the value that a proof may put down to rounding.</summary>
    private const double LargestTrustedRounding = 1e-6;

    public GapTest(Objective objective, Box box)
        : this(objective.AccuracyIn(box)) { }

    public Accuracy Accuracy => accuracy;

    public double Rounding => accuracy.Rounding;

    /// <summary>A bound that holds in spite of the rounding in the one computed.</summary>
    public double Safe(double computed)
    {
        if (!double.IsFinite(computed))
        {
            return double.PositiveInfinity;
        }

        return accuracy.IsWhole ? Math.Floor(computed + Rounding) : computed + Rounding;
    }

    /// <summary>Whether arithmetic can tell no more, so that branching may stop. That alone is no proof.</summary>
    public bool IsSettled(double safeBound, double value) => IsWithin(safeBound, value, 2 * Rounding);

    public bool ProvesOptimal(double safeBound, double value) =>
        IsWithin(safeBound, value, Math.Min(2 * Rounding, TrustedRounding(value)));

    /// <summary>The most of a gap at this value that a proof may put down to rounding.</summary>
    public double TrustedRounding(double value) => LargestTrustedRounding * Math.Max(Math.Abs(value), accuracy.Unit);

    private bool IsWithin(double bound, double value, double allowance) =>
        double.IsFinite(bound - value) && bound - value <= (RelativeTolerance * accuracy.SizeOf(value)) + allowance;
}
