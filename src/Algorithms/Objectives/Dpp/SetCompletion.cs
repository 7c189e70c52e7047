namespace BiGreedy;

/// <summary>
/// Turns greedy's set into a feasible one with a determinant above 0, where greedy ran into a dead end.
/// </summary>
internal static class SetCompletion
{
    /// <summary>The nearest feasible set may hold dependent items, so this many others are tried too.</summary>
    private const int MostTries = 50;

    /// <summary>The work of one search for a feasible set.</summary>
    private const double TryWork = 50 * Effort.Millisecond;

    public static Candidate Of(DppObjective dpp, SetRegion sets, Candidate greedy, Budget budget)
    {
        Region region = sets.Region;
        if (region.Contains(greedy.X))
        {
            return greedy;
        }

        int[] included = [.. Enumerable.Range(0, dpp.Dimension).Where(sets.IsIncluded)];
        if (included.Any(item => greedy.X[item] == 0) && !double.IsFinite(dpp.Value(region.Box.Lower)))
        {
            throw new InvalidProblemException(
                "The items that must be chosen depend on each other, so every set that holds them has determinant 0. "
                    + "Leave one of them out."
            );
        }

        if (sets.Fewest > dpp.Kernel.MaxRank)
        {
            throw new InvalidProblemException(
                $"The constraints ask for at least {sets.Fewest} items, and the kernel's rank is at most "
                    + $"{dpp.Kernel.MaxRank}, so every such set has determinant 0. Ask for fewer, "
                    + $"or add to the diagonal, as with {DppKernel.AsFlag(dpp.Kernel.RidgeToOutweighNoise())}."
            );
        }

        Xoshiro random = Seeds.Stream(0, "completion");
        Region withinRank = sets.Most > dpp.Kernel.MaxRank ? WithAtMost(dpp.Kernel.MaxRank, region) : region;
        for (int attempt = 0; attempt <= MostTries && (attempt == 0 || !budget.IsInterrupted); attempt++)
        {
            double doubt = (double)attempt / MostTries;
            double[] near = Array.ConvertAll(greedy.X, z => ((1 - doubt) * z) + (doubt * random.NextDouble()));
            Region searched = attempt % 2 == 0 ? region : withinRank;
            var set = Candidate.At(
                dpp,
                Feasibility.Search(searched, near, budget.Part(TryWork)).Point ?? region.Anchor
            );
            if (double.IsFinite(set.Value))
            {
                return set;
            }
        }

        throw new NoFeasiblePointException(
            "Every feasible set that was tried has determinant 0, since its items depend on each other. "
                + $"Ask for fewer items, loosen the constraints, "
                + $"or add {DppKernel.AsFlag(dpp.Kernel.RidgeToOutweighNoise())}."
        );
    }

    /// <summary>One more row can make the search much harder, so only every other try has it.</summary>
    private static Region WithAtMost(int items, Region region) =>
        region.With(
            region.Box,
            [.. region.Rows, LinearRow.OfTotal("rank", region.Dimension, new Interval(0, items), RowRole.Size)]
        );
}
