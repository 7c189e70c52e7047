namespace BiGreedy;

/// <summary>Bounds on a DPP that take each item's factor on the determinant to be independent of the others.</summary>
internal static class DppCeilings
{
    /// <summary>Hadamard's inequality: no item adds more than it does alone.</summary>
    public static double ByDiagonal(DppObjective dpp, Region region)
    {
        if (dpp.OptimumIsASet(region))
        {
            return BestChoice(dpp, region, dpp.Kernel.Diagonal);
        }

        var slice = new DppSlice(dpp.Regularizer);
        return dpp.Kernel.Diagonal.Sum(entry => slice.Set(1, entry).Summit(0, 1).Ceiling);
    }

    /// <summary>By interlacing, a set's eigenvalues are at most the kernel's largest ones.</summary>
    public static double ByEigenvalues(DppObjective dpp, Region region) =>
        dpp.OptimumIsASet(region) && dpp.Kernel.EigenvalueCeilings() is { } eigenvalues
            ? BestChoice(dpp, region, eigenvalues)
            : double.PositiveInfinity;

    /// <summary>No set has more factors than the kernel's rank, so the smaller ones count as 0.</summary>
    private static double BestChoice(DppObjective dpp, Region region, double[] factors)
    {
        double[] gains = [.. Enumerable.Repeat(double.NegativeInfinity, dpp.Dimension)];
        foreach ((int place, double factor) in factors.OrderDescending().Take(dpp.Kernel.MaxRank).Index())
        {
            gains[place] = Math.Log(Math.Max(0, factor)) + dpp.Regularizer;
        }

        double[] choice = region.MaximizeLinear(gains);
        return gains.Where((_, place) => choice[place] == 1).Sum();
    }
}
