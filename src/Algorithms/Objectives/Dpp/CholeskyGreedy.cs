using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BiGreedy;

/// <summary>
/// Greedy MAP inference for a DPP by incremental Cholesky factorisation (Chen, Zhang and Zhou, 2018). Pivots only fall,
/// so an item's row of the factor is brought up to date only when it could be the next choice, and then with others, in
/// tiles.
/// </summary>
internal sealed class CholeskyGreedy
{
    /// <summary>An item that is fewer choices behind than this is cheaper to update alone.</summary>
    private const int TiledLag = 9;

    /// <summary>Enough items to fill many tiles, and few enough that most of them will be needed.</summary>
    private const int BatchSize = 192;

    /// <summary>A smaller batch is done before a second thread has started.</summary>
    private const int ParallelWork = 1_000_000;

    /// <summary>The nominal nanoseconds of one step of the queue, and of one product in a row's update.</summary>
    private const double StepWork = 1000,
        ProductWork = 0.15;

    private readonly DppKernel kernel;
    private readonly double regularizer;
    private readonly SetRegion sets;
    private readonly double[]? costs;
    private readonly RowLoad? load;
    private readonly Matrix factor;
    private readonly double[] pivots;
    private readonly int[] lengths;
    private readonly List<int> chosen = [];
    private readonly List<double> inverseRoots = [];
    private readonly PriorityQueue<int, Rank> queue;

    private CholeskyGreedy(DppObjective dpp, SetRegion sets, double[]? costs)
    {
        (kernel, regularizer, this.sets, this.costs) = (dpp.Kernel, dpp.Regularizer, sets, costs);
        factor = new Matrix(kernel.Size, Math.Min(sets.Most, kernel.MaxRank));
        pivots = [.. kernel.Diagonal];
        lengths = new int[kernel.Size];
        load = sets.IsPlain ? null : new RowLoad(sets.Region, sets.Region.Box.Lower);
        queue = new(
            Enumerable.Range(0, kernel.Size).Where(item => !sets.IsExcluded(item)).Select(item => (item, RankOf(item)))
        );
    }

    public static Candidate Run(DppObjective dpp, SetRegion sets, Budget budget)
    {
        Candidate best = Run(dpp, sets, sets.Costs, budget);
        int count = (int)best.X.Sum();
        if (sets.IsPlain)
        {
            return count < sets.Size
                ? throw new InvalidProblemException(
                    $"The size {sets.Size} exceeds the kernel's rank, {count}, "
                        + $"so every set of that size has determinant 0. Ask for at most {count} items."
                )
                : best;
        }

        // Gain for cost can spend the budget on crumbs, where a few dear items are worth more.
        best = SetCompletion.Of(dpp, sets, best, budget);
        return sets.Costs is null || budget.IsSpent
            ? best
            : best.Or(SetCompletion.Of(dpp, sets, Run(dpp, sets, costs: null, budget), budget));
    }

    private static Candidate Run(DppObjective dpp, SetRegion sets, double[]? costs, Budget budget)
    {
        var greedy = new CholeskyGreedy(dpp, sets, costs);
        greedy.Choose(budget);
        double[] x = new double[dpp.Dimension];
        greedy.chosen.ForEach(item => x[item] = 1);
        return new Candidate(x, greedy.chosen.Sum(item => Math.Log(greedy.pivots[item]) + dpp.Regularizer));
    }

    private void Choose(Budget budget)
    {
        List<int> batch = [];
        bool hurries = false;
        double leastPivot = Math.Exp(-regularizer);
        while (chosen.Count < factor.Columns && queue.TryPeek(out int item, out _))
        {
            bool isSized = chosen.Count < sets.Fewest || load?.Broken > 0;
            bool gains = pivots[item] > leastPivot;
            if (!gains && !isSized)
            {
                return;
            }

            if (
                load is not null
                && !sets.IsIncluded(item)
                && (load.FreeRange(item, 0).Upper < 1 || !(gains || load.IsWanted(item)))
            )
            {
                queue.Dequeue();
                continue;
            }

            // A set of a fixed size is no answer until it is whole. When time is short, the next in line is taken as it
            // is.
            hurries |= !budget.Spend(StepWork) || (isSized && !budget.HasTimeFor(WorkToFinishInAHurry()));
            if (hurries && !isSized)
            {
                return;
            }

            if (hurries)
            {
                CatchUp(item);
            }

            if (lengths[item] == chosen.Count)
            {
                queue.Dequeue();
                if (!kernel.IsDependent(item, pivots[item], chosen.Count) && !IsOnlyNoise(item))
                {
                    load?.Move(item, sets.Region.Box.Lower[item], 1);
                    chosen.Add(item);
                    inverseRoots.Add(1 / Math.Sqrt(pivots[item]));
                }
            }
            else if (!IsFarBehind(item))
            {
                CatchUp(item);
                queue.DequeueEnqueue(item, RankOf(item));
            }
            else
            {
                CatchUpTop(batch, budget.Threads);
            }
        }
    }

    /// <summary>
    /// A pivot also gathers the noise of each chosen item, by the square of its weight in the item's regression.
    /// </summary>
    private bool IsOnlyNoise(int item)
    {
        if (kernel.Noise is not { } noise)
        {
            return false;
        }

        double[] rest = factor.Row(item)[..chosen.Count].ToArray();
        double gathered = noise[item];
        for (int k = chosen.Count - 1; k >= 0; k--)
        {
            double weight = rest[k] * inverseRoots[k];
            gathered += weight * weight * noise[chosen[k]];
            Vectors.AddScaled(-weight, factor.Row(chosen[k])[..k], rest);
        }

        return pivots[item] <= gathered;
    }

    /// <summary>Included items come first. Under a budget, those that gain are ranked by gain for cost.</summary>
    private Rank RankOf(int item)
    {
        if (sets.IsIncluded(item))
        {
            return new Rank(double.PositiveInfinity, item);
        }

        double gain = costs is null ? 0 : Math.Log(Math.Max(0, pivots[item])) + regularizer;
        return new Rank(
            costs is null ? pivots[item]
                : gain > 0 ? gain / costs[item]
                : gain,
            item
        );
    }

    private double WorkToFinishInAHurry() =>
        (double)(factor.Columns - chosen.Count) * factor.Columns * ((ProductWork * factor.Columns) + kernel.EntryWork);

    private bool IsFarBehind(int item) => chosen.Count - lengths[item] >= TiledLag;

    /// <summary>
    /// Updates the items near the top of the queue that are far behind, since most will be needed soon.
    /// </summary>
    private void CatchUpTop(List<int> batch, int threads)
    {
        batch.Clear();
        List<int> passed = [];
        while (batch.Count < BatchSize && passed.Count < BatchSize && queue.TryDequeue(out int item, out _))
        {
            (IsFarBehind(item) ? batch : passed).Add(item);
        }

        batch.Sort((a, b) => (lengths[a], a).CompareTo((lengths[b], b)));
        double work = batch.Count * (chosen.Count - lengths[batch[^1]]) * (chosen.Count + (4 * kernel.EntryWork) + 50);
        Workers.ForEach((batch.Count + DotTile.Height - 1) / DotTile.Height, work > ParallelWork ? threads : 1, group =>
            CatchUp(
                CollectionsMarshal.AsSpan(batch)[
                    (DotTile.Height * group)..Math.Min(batch.Count, DotTile.Height * (group + 1))
                ]
            )
        );
        foreach (int item in batch.Concat(passed))
        {
            queue.Enqueue(item, RankOf(item));
        }
    }

    [MethodImpl(Hardware.Hot)]
    private void CatchUp(int item)
    {
        Span<double> row = factor.Row(item);
        for (int k = lengths[item]; k < chosen.Count; k++)
        {
            row[k] = (kernel.Entry(chosen[k], item) - Vectors.Dot(row[..k], factor.Row(chosen[k]))) * inverseRoots[k];
            pivots[item] -= row[k] * row[k];
        }

        lengths[item] = chosen.Count;
    }

    /// <summary>Updates up to four items, the furthest behind first in the list, three choices at a time.</summary>
    [MethodImpl(Hardware.Hot)]
    private void CatchUp(ReadOnlySpan<int> items)
    {
        ReadOnlySpan<int> four =
        [
            items[0],
            items[Math.Min(1, items.Length - 1)],
            items[Math.Min(2, items.Length - 1)],
            items[^1],
        ];
        Span<double> entries = stackalloc double[DotTile.Height * DotTile.Width];
        Span<double> products = stackalloc double[DotTile.Height * DotTile.Width];
        ReadOnlySpan<int> others = CollectionsMarshal.AsSpan(chosen);
        int k = lengths[items[0]];
        kernel.Prefetch(items, others[k..]);
        for (; k + DotTile.Width <= others.Length; k += DotTile.Width)
        {
            ReadOnlySpan<int> three = others.Slice(k, DotTile.Width);
            kernel.Entries(four, three, entries);
            DotTile.Compute(factor, four, three, k, products);
            for (int slot = 0; slot < items.Length; slot++)
            {
                Span<double> row = factor.Row(items[slot]);
                int at = DotTile.Width * slot;
                row[k] = (entries[at] - products[at]) * inverseRoots[k];
                row[k + 1] =
                    (entries[at + 1] - products[at + 1] - (row[k] * factor[three[1], k])) * inverseRoots[k + 1];
                row[k + 2] =
                    (
                        entries[at + 2]
                        - products[at + 2]
                        - (row[k] * factor[three[2], k])
                        - (row[k + 1] * factor[three[2], k + 1])
                    ) * inverseRoots[k + 2];
            }
        }

        foreach (int item in items)
        {
            (lengths[item], pivots[item]) = (
                k,
                kernel.Diagonal[item] - Vectors.Dot(factor.Row(item)[..k], factor.Row(item))
            );
            CatchUp(item);
        }
    }
}
