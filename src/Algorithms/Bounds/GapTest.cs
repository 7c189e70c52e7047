namespace BiGreedy;

/// <summary>Makes computed bounds safe against rounding, and decides when a gap is closed.</summary>
internal sealed class GapTest(Objective objective, double? rounding = null)
{
    private const double RelativeTolerance = 1e-9;
    private const double LargestTrustedRounding = 1e-6;

    public double Rounding => rounding ??= objective.RoundingError(objective.Box);

    /// <summary>For sets of a DPP's items, whose accuracy depends on the chosen items and not on the whole kernel.</summary>
    public static GapTest ForSubsets(DppObjective dpp, Candidate greedy)
    {
        if (dpp.Size is not { } size)
        {
            return new GapTest(dpp);
        }

        // The sets that rival greedy's have about its determinant, so its conditioning stands for theirs.
        double conditioning = dpp.Kernel.ConditioningOf([.. Enumerable.Range(0, dpp.Dimension).Where(i => greedy.X[i] == 1)]);
        return new GapTest(dpp, 8 * Objective.MachineEpsilon * size * (conditioning + Math.Abs(greedy.Value)));
    }

    /// <summary>The test inside a shrunken box. A peak misplaced by rounding costs only the square of that error, an end chosen wrongly the whole of it.</summary>
    public GapTest Within(Box box) => Enumerable.Range(0, box.Dimension).Any(objective.PeaksAtEnd)
        ? this
        : new GapTest(objective, objective.RoundingError(box) + (1e-12 * Rounding));

    /// <summary>A bound that holds in spite of the rounding in the one computed.</summary>
    public double Safe(double computed) =>
        !double.IsFinite(computed) ? double.PositiveInfinity
        : objective.HasIntegerOptimum ? Math.Floor(computed + Rounding)
        : computed + Rounding;

    public bool IsClosed(double safeBound, double value) =>
        double.IsFinite(safeBound) && safeBound - value <= (RelativeTolerance * Math.Min(Math.Abs(value), Math.Abs(value - objective.Offset))) + (2 * Rounding);

    /// <summary>A gap that is closed only by a large allowance for rounding proves nothing.</summary>
    public bool ProvesOptimal(double safeBound, double value) => IsClosed(safeBound, value) && Rounding <= LargestTrustedRounding * Math.Max(1, Math.Abs(value));
}
