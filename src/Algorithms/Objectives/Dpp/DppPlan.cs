namespace BiGreedy;

/// <summary>
/// A DPP starts from greedy. It is searched as a box where its upper corner can be used, and else as sets.
/// </summary>
internal static class DppPlan
{
    /// <summary>
    /// Above this size a singular kernel's sweep, which carries no guarantee, is not worth its cubic time.
    /// </summary>
    private const int CheapSweepItems = 1500;

    /// <summary>A sweep and its rounding take about this many values' work.</summary>
    private const double ValuesPerSweep = 3;

    /// <summary>Roundings in one chosen item's pivot, with room to spare.</summary>
    private const double RoundingsPerPivot = 8;

    public static Plan For(DppObjective dpp, Region region, Budget budget)
    {
        Candidate greedy = CholeskyGreedy.Run(dpp, region, budget);
        if (region.Size is { } size)
        {
            return OverSets(dpp, region, greedy, new GapTest(AccuracyOfSets(dpp, size, greedy, budget)));
        }

        if (
            budget.IsInterrupted || !budget.HasTimeFor((ValuesPerSweep * dpp.Rates.Value) + dpp.Kernel.ConditioningWork)
        )
        {
            return OverSets(dpp, region, greedy, new GapTest(dpp.AccuracyAt(eigenvalueFloor: 0)));
        }

        Candidate Rounded(Candidate point) => dpp.AtRoundedVertex(point, budget.Threads);
        Plan standard = StandardPlan.From(dpp, dpp.Box, greedy);
        if (dpp.Regularizer == 0 && dpp.UpperCorner != UpperCorner.Accurate)
        {
            bool sweeps = dpp.Dimension <= CheapSweepItems || dpp.UpperCorner != UpperCorner.Infinite;
            return OverSets(dpp, region, greedy, standard.Gap) with
            {
                Sweep = sweeps ? SweepUse.Always : SweepUse.Never,
                AfterSweep = Rounded,
            };
        }

        return standard with
        {
            Bound = standard.Gap.Safe(DppCeilings.ByDiagonal(dpp, region)),
            AfterSweep = point => Rounded(point).Or(point),
            Search = part => new DppSearch(dpp, region, standard.Search(part)),
            Provers = part => [.. standard.Provers(part), new SpectralCeiling(dpp, region, standard.Gap)],
        };
    }

    /// <summary>
    /// Swaps and a tree of sets, which touch only the chosen items' rows and need no inverse of the kernel.
    /// </summary>
    private static Plan OverSets(DppObjective dpp, Region region, Candidate greedy, GapTest gap)
    {
        var search = new SwapSearch(dpp, region);
        return new Plan(dpp.Box, greedy, gap)
        {
            Bound = gap.Safe(DppCeilings.ByDiagonal(dpp, region)),
            Effort = search.EffortPerTask(greedy),
            Sweep = SweepUse.Never,
            Search = _ => search,
            Provers = _ => [new SpectralCeiling(dpp, region, gap), new SubsetTree(dpp, region, gap)],
        };
    }

    /// <summary>
    /// The sets that rival greedy's have about its determinant, so its conditioning stands for theirs.
    /// </summary>
    private static Accuracy AccuracyOfSets(DppObjective dpp, int size, Candidate greedy, Budget budget)
    {
        double conditioning = dpp.Kernel.ConditioningOf(greedy.Members(), budget);
        return new Accuracy(RoundingsPerPivot * Precision.Epsilon * size * (conditioning + Math.Abs(greedy.Value)))
        {
            Unit = Accuracy.Nat,
        };
    }
}
