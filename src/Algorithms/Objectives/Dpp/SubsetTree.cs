namespace BiGreedy;

/// <summary>
/// Branch and bound over a DPP's sets, of a fixed size or of any. It only ever extends a Cholesky factor,
/// so it is as accurate on singular and ill-conditioned kernels as on others.
/// </summary>
internal sealed class SubsetTree(DppObjective dpp, Region region, GapTest gap) : IProver
{
    /// <summary>With more items, the default budget does not get past the first few sets.</summary>
    private const int MostItems = 500;

    /// <summary>
    /// The nominal nanoseconds of a node, of each item that it updates and sorts, and of one product.
    /// </summary>
    private const double NodeWork = 100,
        ItemWork = 40,
        ProductWork = 1.5;

    private readonly List<Level> path = [];
    private readonly List<double[]> factor = [];
    private double closedBound = double.NegativeInfinity;
    private bool hasStarted;

    public bool IsFinished => hasStarted && path.Count == 0;

    public Outlook Outlook => dpp.Dimension > MostItems ? Outlook.None : Outlook.Good;

    public bool HoldsOn(Region other) => dpp.OptimumIsASet(other);

    public Finding Run(Candidate best, Budget budget)
    {
        if (!hasStarted)
        {
            hasStarted = true;
            path.Add(new Level([.. Enumerable.Range(0, dpp.Dimension)], [.. dpp.Kernel.Diagonal], 0, dpp.Regularizer));
        }

        while (path.Count > 0 && budget.Spend(NodeWork))
        {
            Level level = path[^1];
            double bound = Bound(path.Count - 1);
            if (
                level.Next == level.Items.Length
                || bound == double.NegativeInfinity
                || gap.IsSettled(bound, best.Value)
            )
            {
                closedBound = Math.Max(closedBound, bound);
                path.RemoveAt(path.Count - 1);
                continue;
            }

            double value = level.Value + level.Gains[level.Next++];
            if ((region.Size is null || path.Count == region.Size) && value > best.Value - gap.Rounding)
            {
                best = best.Or(Candidate.At(dpp, Indicator()));
            }

            if (path.Count == region.Size)
            {
                closedBound = Math.Max(closedBound, gap.Safe(value));
            }
            else
            {
                path.Add(Extend(level, value, budget));
            }
        }

        return new Finding(
            best,
            Enumerable.Range(0, path.Count).Select(Bound).Append(closedBound).Append(best.Value).Max()
        );
    }

    /// <summary>
    /// A bound on the sets that share the path's first items and take the rest from those not yet tried at this depth.
    /// </summary>
    private double Bound(int depth)
    {
        Level level = path[depth];
        ReadOnlySpan<double> gains = level.Gains.AsSpan(level.Next);
        int wanted = region.Size - depth ?? gains.Length;
        if (wanted > gains.Length)
        {
            return double.NegativeInfinity;
        }

        double sum = level.Value;
        for (int k = 0; k < wanted && (region.Size is not null || gains[k] > 0); k++)
        {
            sum += gains[k];
        }

        return sum == double.NegativeInfinity ? sum : gap.Safe(sum);
    }

    private Level Extend(Level level, double value, Budget budget)
    {
        int depth = path.Count - 1;
        int chosen = level.Items[level.Next - 1];
        double root = Math.Sqrt(level.Pivots[level.Next - 1]);
        if (factor.Count == depth)
        {
            factor.Add(new double[dpp.Dimension]);
        }

        int[] items = level.Items[level.Next..];
        double[] pivots = level.Pivots[level.Next..];
        int kept = 0;
        for (int k = 0; k < items.Length; k++)
        {
            int item = items[k];
            double entry = dpp.Kernel.Entry(chosen, item);
            for (int earlier = 0; earlier < depth; earlier++)
            {
                entry -= factor[earlier][chosen] * factor[earlier][item];
            }

            entry = factor[depth][item] = entry / root;
            (items[kept], pivots[kept]) = (item, pivots[k] - (entry * entry));
            kept += pivots[kept] > Cholesky.NoiseFloor(depth) * dpp.Kernel.Diagonal[item] ? 1 : 0;
        }

        budget.Spend(items.Length * (ItemWork + (ProductWork * depth) + dpp.Kernel.EntryWork));
        return new Level(items[..kept], pivots[..kept], value, dpp.Regularizer);
    }

    private double[] Indicator()
    {
        double[] x = new double[dpp.Dimension];
        path.ForEach(level => x[level.Items[level.Next - 1]] = 1);
        return x;
    }

    /// <summary>The items that may come next, largest pivot first.</summary>
    private sealed class Level
    {
        public Level(int[] items, double[] pivots, double value, double regularizer)
        {
            Array.Sort(pivots, items);
            Array.Reverse(pivots);
            Array.Reverse(items);
            (Items, Pivots, Value) = (items, pivots, value);
            Gains = Array.ConvertAll(pivots, pivot => Math.Log(Math.Max(0, pivot)) + regularizer);
        }

        public int[] Items { get; }

        public double[] Pivots { get; }

        public double[] Gains { get; }

        public double Value { get; }

        public int Next { get; set; }
    }
}
