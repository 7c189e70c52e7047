namespace BiGreedy;

/// <summary>
/// Greedy MAP inference for a DPP by incremental Cholesky factorisation (Chen, Zhang and Zhou, 2018). Pivots only fall,
/// so an item's row of the factor is brought up to date only when it could be the next choice.
/// </summary>
internal static class CholeskyGreedy
{
    public static Candidate Run(DppObjective dpp, Budget budget)
    {
        DppKernel kernel = dpp.Kernel;
        int most = Math.Min(dpp.Size ?? kernel.Size, kernel is FeatureKernel features ? features.Features.Columns : kernel.Size);
        double least = dpp.Size is null ? Math.Exp(-dpp.Regularizer) : 0;
        double[] pivots = [.. kernel.Diagonal];
        double[][] rows = new double[kernel.Size][];
        int[] lengths = new int[kernel.Size];
        List<(int Item, double Root)> chosen = [];
        var queue = new PriorityQueue<int, (double, int)>(pivots.Select((pivot, item) => (item, (-pivot, item))));
        double[] x = new double[kernel.Size];
        double value = 0;

        // A set of a fixed size is no answer until it is whole, so only the free size can be cut short.
        while (chosen.Count < most && queue.TryDequeue(out int item, out _) && pivots[item] > least && (budget.Spend(100) || dpp.Size is not null))
        {
            if (lengths[item] < chosen.Count)
            {
                CatchUp(item);
                queue.Enqueue(item, (-pivots[item], item));
            }
            else if (!kernel.IsDependent(item, pivots[item], chosen.Count))
            {
                chosen.Add((item, Math.Sqrt(pivots[item])));
                x[item] = 1;
                value += Math.Log(pivots[item]) + dpp.Regularizer;
            }
        }

        return chosen.Count < dpp.Size
            ? throw new InvalidProblemException($"The size {dpp.Size} exceeds the kernel's rank, {chosen.Count}, so every set of that size has determinant 0. Ask for at most {chosen.Count} items.")
            : new Candidate(x, value);

        void CatchUp(int item)
        {
            if (rows[item] is null || rows[item].Length < chosen.Count)
            {
                Array.Resize(ref rows[item], Math.Min(most, 2 * chosen.Count));
            }

            double[] row = rows[item];
            for (int k = lengths[item]; k < chosen.Count; k++)
            {
                (int other, double root) = chosen[k];
                row[k] = (kernel.Entry(item, other) - Vectors.Dot(row.AsSpan(0, k), rows[other])) / root;
                pivots[item] -= row[k] * row[k];
            }

            lengths[item] = chosen.Count;
        }
    }
}
