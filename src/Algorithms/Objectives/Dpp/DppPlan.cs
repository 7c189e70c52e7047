namespace BiGreedy;

/// <summary>A DPP starts from greedy. It is searched as a box where its upper corner can be used, and else as sets.</summary>
internal static class DppPlan
{
    /// <summary>Above this size a singular kernel's sweep, which carries no guarantee, is not worth its cubic time.</summary>
    private const int CheapSweepItems = 1500;

    /// <summary>A sweep and its rounding take about this many values' work.</summary>
    private const double ValuesPerSweep = 3;

    /// <summary>Roundings in one chosen item's pivot, with room to spare.</summary>
    private const double RoundingsPerPivot = 8;

    public static Plan For(DppObjective dpp, Budget budget)
    {
        Candidate greedy = CholeskyGreedy.Run(dpp, budget);
        if (dpp.Size is { } size)
        {
            return OverSets(dpp, greedy, new GapTest(AccuracyOfSets(dpp, size, greedy, budget)));
        }

        if (budget.IsInterrupted || !budget.HasTimeFor((ValuesPerSweep * dpp.Rates.Value) + dpp.Kernel.ConditioningWork))
        {
            return OverSets(dpp, greedy, new GapTest(dpp.AccuracyAt(eigenvalueFloor: 0)));
        }

        Candidate Rounded(Candidate point) => dpp.AtRoundedVertex(point, budget.Threads);
        Plan standard = StandardPlan.From(dpp, dpp.Box, greedy);
        if (dpp.Regularizer == 0 && dpp.UpperCorner != UpperCorner.Accurate)
        {
            bool sweeps = dpp.Dimension <= CheapSweepItems || dpp.UpperCorner != UpperCorner.Infinite;
            return OverSets(dpp, greedy, standard.Gap) with { Sweep = sweeps ? SweepUse.Always : SweepUse.Never, AfterSweep = Rounded };
        }

        return standard with
        {
            AfterSweep = point => Rounded(point).Or(point),
            Search = part => new DppSearch(dpp, standard.Search(part)),
            Provers = part => [.. standard.Provers(part), new SpectralCeiling(dpp, standard.Gap)],
        };
    }

    /// <summary>Swaps and a tree of sets, which touch only the chosen items' rows and need no inverse of the kernel.</summary>
    private static Plan OverSets(DppObjective dpp, Candidate greedy, GapTest gap)
    {
        var search = new SwapSearch(dpp);
        return new Plan(dpp.Box, greedy, gap)
        {
            Bound = gap.Safe(dpp.Ceiling(dpp.Box)),
            Effort = search.EffortPerTask(greedy),
            Sweep = SweepUse.Never,
            Search = _ => search,
            Provers = _ => dpp.OptimumIsASet ? [new SpectralCeiling(dpp, gap), new SubsetTree(dpp, gap)] : [],
        };
    }

    /// <summary>The sets that rival greedy's have about its determinant, so its conditioning stands for theirs.</summary>
    private static Accuracy AccuracyOfSets(DppObjective dpp, int size, Candidate greedy, Budget budget)
    {
        double conditioning = dpp.Kernel.ConditioningOf([.. Enumerable.Range(0, dpp.Dimension).Where(i => greedy.X[i] == 1)], budget);
        return new Accuracy(RoundingsPerPivot * Precision.Epsilon * size * (conditioning + Math.Abs(greedy.Value))) { Unit = Accuracy.Nat };
    }
}
