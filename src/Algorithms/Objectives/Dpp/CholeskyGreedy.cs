namespace BiGreedy;

/// <summary>
/// Greedy MAP inference for a DPP by incremental Cholesky factorisation (Chen, Zhang and Zhou, 2018). Pivots only fall,
/// so an item's row of the factor is brought up to date only when it could be the next choice.
/// </summary>
internal sealed class CholeskyGreedy
{
    /// <summary>An item that is fewer choices behind than this is cheaper to update alone.</summary>
    private const int TiledLag = 9;

    /// <summary>
    /// After this many of those for one choice there are likely to be many more, which go in batches too.
    /// </summary>
    private const int MostSingles = 400;

    /// <summary>
    /// A batch has one in so many items, within limits: enough for many tiles, and most of them needed.
    /// </summary>
    private const int ItemsPerBatched = 40,
        SmallestBatch = 96,
        LargestBatch = 2400;

    /// <summary>A smaller batch is done before a second thread has started.</summary>
    private const int ParallelWork = 1_000_000;

    /// <summary>The nominal nanoseconds of one step of the queue, and of one product in a row's update.</summary>
    private const double StepWork = 1000,
        ProductWork = 0.15;

    private readonly DppObjective dpp;
    private readonly SetRegion sets;
    private readonly int most;
    private readonly double[]? costs;
    private readonly RowLoad? load;
    private readonly PartialCholesky factor;
    private readonly PriorityQueue<int, Rank> queue = new();
    private bool hurries;

    private CholeskyGreedy(DppObjective dpp, SetRegion sets, double[]? costs)
    {
        (this.dpp, this.sets, this.costs, most) = (dpp, sets, costs, Math.Min(sets.Most, dpp.Kernel.MaxRank));
        factor = new PartialCholesky(dpp.Kernel, sets.Fewest, most);
        load = sets.IsPlain ? null : new RowLoad(sets.Region, sets.Region.Box.Lower);
    }

    public static Candidate Run(DppObjective dpp, SetRegion sets, Budget budget)
    {
        if (dpp.RewardsNothingIn(sets.Region))
        {
            return new Candidate(new double[dpp.Dimension], 0);
        }

        Candidate best = Run(dpp, sets, sets.Costs, budget);
        int count = (int)best.X.Sum();
        if (sets.IsPlain)
        {
            return count < sets.Size
                ? throw new InvalidProblemException(
                    $"The size {sets.Size} exceeds the kernel's rank, {count}, "
                        + $"so every set of that size has determinant 0. Ask for at most {count} items, "
                        + $"or add to the diagonal, as with {DppKernel.AsFlag(dpp.Kernel.RidgeToOutweighNoise())}."
                )
                : best;
        }

        // Gain for cost can spend the budget on crumbs, where a few dear items are worth more.
        best = SetCompletion.Of(dpp, sets, best, budget);
        return sets.Costs is null || budget.IsSpent
            ? best
            : best.Or(SetCompletion.Of(dpp, sets, Run(dpp, sets, costs: null, budget), budget));
    }

    /// <summary>
    /// Greedy on a set's own items. Any that are too nearly dependent for it share what is left of the value.
    /// </summary>
    public static Ranking Order(DppObjective dpp, int[] members, Budget budget)
    {
        if (members.Length == 0)
        {
            return new Ranking([], []);
        }

        double[]? relevance = dpp.Relevance is { } all ? Array.ConvertAll(members, item => all[item]) : null;
        var own = new DppObjective(KernelView.Of(dpp.Kernel, members), 0, members.Length, relevance);
        var greedy = new CholeskyGreedy(own, new SetRegion(own.Region), costs: null);
        greedy.Choose(budget);
        double[] gains = [.. greedy.factor.Chosen.Select(greedy.GainOf)];
        int[] rest = [.. Enumerable.Range(0, members.Length).Except(greedy.factor.Chosen)];
        double left =
            rest.Length == 0
                ? 0
                : dpp.Kernel.LogDeterminant(members, own.Kernel.Diagonal) + (relevance?.Sum() ?? 0) - gains.Sum();
        return new Ranking(
            [.. greedy.factor.Chosen.Concat(rest).Select(place => members[place])],
            [.. gains, .. rest.Select(_ => left / rest.Length)]
        );
    }

    private static Candidate Run(DppObjective dpp, SetRegion sets, double[]? costs, Budget budget)
    {
        var greedy = new CholeskyGreedy(dpp, sets, costs);
        greedy.Choose(budget);
        double[] x = new double[dpp.Dimension];
        foreach (int item in greedy.factor.Chosen)
        {
            x[item] = 1;
        }

        return new Candidate(x, greedy.factor.Chosen.Sum(greedy.GainOf))
        {
            Ranking =
                sets.IsPlain && !greedy.hurries
                    ? new Ranking(
                        [.. greedy.factor.Chosen],
                        [.. greedy.factor.Chosen.Select(item => greedy.GainOf(item) - dpp.Regularizer)]
                    )
                    : null,
        };
    }

    private void Choose(Budget budget)
    {
        PivotScan? scan = load is null && costs is null && PivotScan.Suits(dpp, most) ? new(dpp, factor) : null;
        if (scan is not null && ChooseByScanning(scan, budget))
        {
            return;
        }

        List<(int, Rank)> ranked = new(dpp.Dimension);
        for (int item = 0; item < dpp.Dimension; item++)
        {
            if (!sets.IsExcluded(item) && scan?.Holds(item) != false)
            {
                ranked.Add((item, RankOf(item)));
            }
        }

        queue.EnqueueRange(ranked);
        ChooseFromQueue(budget);
    }

    /// <summary>Returns whether that was all. Haste, and items that add no direction, are left to the queue.</summary>
    private bool ChooseByScanning(PivotScan scan, Budget budget)
    {
        for (int item = 0; sets.Size is null && item < dpp.Dimension; item++)
        {
            if (sets.IsExcluded(item))
            {
                scan.Remove(item);
            }
        }

        while (factor.Count < most)
        {
            int item = budget.Spend(StepWork) ? scan.Best(budget, StepWork) : -1;
            if (item < 0 || factor.IsDependent(item))
            {
                return false;
            }

            if (factor.Count >= sets.Fewest && !(GainOf(item) > 0))
            {
                break;
            }

            scan.Remove(item);
            Take(item, budget);
        }

        return true;
    }

    private void ChooseFromQueue(Budget budget)
    {
        int singles = 0;
        while (factor.Count < most && queue.TryPeek(out int item, out _))
        {
            bool isSized = factor.Count < sets.Fewest || load?.Broken > 0;
            bool gains = (isSized && load is null) || GainOf(item) > 0;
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

            if (hurries || factor.LagOf(item) == 0)
            {
                Take(queue.Dequeue(), budget);
                singles = 0;
            }
            else if (factor.LagOf(item) < TiledLag && ++singles < MostSingles)
            {
                factor.CatchUp(item);
                queue.DequeueEnqueue(item, RankOf(item));
            }
            else
            {
                CatchUpTop(leastLag: singles < MostSingles ? TiledLag : 1, budget.Threads);
            }
        }
    }

    private void Take(int item, Budget budget)
    {
        factor.CatchUp(item);
        if (!factor.IsDependent(item))
        {
            load?.Move(item, sets.Region.Box.Lower[item], 1);
            factor.Choose(item);
            budget.Report?.Invoke("greedy", sets.Most < dpp.Dimension ? (double)factor.Count / most : null);
        }
    }

    private double GainOf(int item) => Math.Log(Math.Max(0, factor.Pivots[item])) + dpp.RewardOf(item);

    /// <summary>Included items come first. Under a budget, those that gain are ranked by gain for cost.</summary>
    private Rank RankOf(int item)
    {
        if (load is not null && sets.IsIncluded(item))
        {
            return new Rank(double.PositiveInfinity, item);
        }

        double gain = costs is null && dpp.Relevance is null ? factor.Pivots[item] : GainOf(item);
        return new Rank(costs is not null && gain > 0 ? gain / costs[item] : gain, item);
    }

    private double WorkToFinishInAHurry() =>
        (double)(factor.Capacity - factor.Count)
        * factor.Capacity
        * ((ProductWork * factor.Capacity) + dpp.Kernel.EntryWork);

    /// <summary>
    /// Updates the items near the top of the queue that are far behind, since most will be needed soon.
    /// </summary>
    private void CatchUpTop(int leastLag, int threads)
    {
        int size = Math.Clamp(dpp.Dimension / ItemsPerBatched, SmallestBatch, LargestBatch);
        (List<int> batch, List<int> passed) = ([], []);
        while (batch.Count < size && passed.Count < SmallestBatch && queue.TryDequeue(out int item, out _))
        {
            (factor.LagOf(item) >= leastLag ? batch : passed).Add(item);
        }

        double work =
            batch.Sum(item => (double)Math.Max(TiledLag, factor.LagOf(item)))
            * (factor.Count + (4 * dpp.Kernel.EntryWork) + 50);
        factor.CatchUp(batch, work > ParallelWork ? threads : 1);
        foreach (int item in batch.Concat(passed))
        {
            queue.Enqueue(item, RankOf(item));
        }
    }
}
