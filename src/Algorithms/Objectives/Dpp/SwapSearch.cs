namespace BiGreedy;

/// <summary>
/// Tabu search over a DPP's sets: the best swap, or with a free size also the best addition or removal, even when it
/// loses. An item that has just moved stays put for a few steps. Every set that is reported has been evaluated afresh.
/// </summary>
internal sealed class SwapSearch(DppObjective dpp) : ISearch
{
    /// <summary>A change that cuts the determinant to less than this share leads nowhere, and spoils the tableau.</summary>
    private const double LeastFactor = 1e-3;

    /// <summary>A gain below this, in nats or as a share of the value, is rounding.</summary>
    private const double LeastGain = 1e-12;

    /// <summary>With a free size, a tableau has room for this many more items.</summary>
    private const int SpareSlots = 64;

    /// <summary>A tableau is built anew after this many steps for each slot, and a few more, so that it cannot drift.</summary>
    private const int StepsPerSlot = 4, LeastSteps = 50;

    /// <summary>For successive tasks, the most steps for which an item that has moved stays put.</summary>
    private static readonly int[] LongestTenures = [3, 6, 9, 12];

    /// <summary>An item that has left stays out this much longer, since there are many more of those.</summary>
    private const int ExtraTenureOutside = 2;

    /// <summary>With less than this many times a tableau's work, every task would take the same first steps.</summary>
    private const double StartsForManyTasks = 10;

    /// <summary>The default is enough to build the tableau and change much of the set, up to <see cref="LongestEffort"/>.</summary>
    private const double StartsPerEffort = 2.1;

    private const double LongestEffort = 2000 * Effort.Millisecond;

    /// <summary>For the default effort, one step counts as this many passes of ascent.</summary>
    private const double PassesPerStep = 4;

    /// <summary>The nominal nanoseconds of pricing one swap, and of the bookkeeping between two tableaus.</summary>
    private const double PricingWork = 0.7, RestartWork = 5000;

    private readonly DppKernel kernel = dpp.Kernel;

    public double EffortPerTask(Candidate start) =>
        Math.Max(Effort.PerTask(StepWork(SizeOf(start)) / PassesPerStep), Math.Min(StartsPerEffort * StartWork(start), LongestEffort));

    public double StartWork(Candidate start) => SizeOf(start) * SubsetTableau.ChangeWork(kernel, SizeOf(start) / 2);

    public int UsefulTasks(Candidate start, double work) => work > StartsForManyTasks * StartWork(start) ? int.MaxValue : 1;

    public Candidate Improve(Candidate start, int task, Xoshiro random, Predicate<double> isOptimal, Budget budget)
    {
        Candidate best = start;
        var walk = new Walk(dpp, start);
        while (!isOptimal(best.Value) && !budget.IsSpent && walk.Rebuild(budget))
        {
            Candidate peak = best;
            for (int step = 0; step < walk.MostSteps && !isOptimal(peak.Value) && budget.Spend(StepWork(walk.Size)); step++)
            {
                Change change = walk.BestChange();
                if (change.Factor < LeastFactor)
                {
                    walk.Thaw();
                    break;
                }

                walk.Take(change, tenure: 1 + random.Below(LongestTenures[task % LongestTenures.Length]));
                peak = walk.Value > peak.Value + (LeastGain * Math.Abs(walk.Value)) ? walk.Snapshot() : peak;
            }

            best = peak == best ? best : best.Or(Candidate.At(dpp, peak.X));
            budget.Spend(RestartWork);
        }

        return best;
    }

    /// <summary>Takes the best change while it gains. Only the clock cuts it short, so no single swap improves the answer.</summary>
    public Candidate Polish(Candidate start, Predicate<double> isOptimal, Budget budget)
    {
        Budget time = budget.Part();
        Candidate best = start;
        var walk = new Walk(dpp, start);
        bool needsNewTableau = true;
        while (needsNewTableau && !isOptimal(best.Value) && time.HasTimeFor(StartWork(best)) && walk.Rebuild(time))
        {
            int steps = 0;
            while (steps < walk.MostSteps && time.Spend(StepWork(walk.Size)) && walk.BestChange() is { Factor: > 1 + LeastGain } change)
            {
                walk.Take(change, tenure: null);
                steps++;
            }

            Candidate next = steps == 0 ? best : best.Or(Candidate.At(dpp, walk.Snapshot().X));
            needsNewTableau = next != best && (steps == walk.MostSteps || walk.IsFull);
            best = next;
        }

        return best;
    }

    private static int SizeOf(Candidate set) => (int)set.X.Sum();

    private double StepWork(int size) => (2 * SubsetTableau.ChangeWork(kernel, size)) + (PricingWork * size * kernel.Size);

    /// <summary>The slot to empty and the item to add, either of which may be −1, and the factor on e^F.</summary>
    private readonly record struct Change(int Slot, int Item, double Factor);

    /// <summary>One task's set, with its tableau and the items that may not move yet.</summary>
    private sealed class Walk(DppObjective dpp, Candidate start)
    {
        private readonly double[] x = [.. start.X];
        private readonly int[] frozenUntil = new int[start.X.Length];

        /// <summary>What the regulariser adds to the factor of each item.</summary>
        private readonly double reward = Math.Exp(dpp.Regularizer);
        private SubsetTableau tableau = new(dpp.Kernel, 0);
        private int capacity;
        private int step = 1;

        public double Value { get; private set; } = start.Value;

        public int Size => tableau.Members.Count;

        public int MostSteps => (StepsPerSlot * capacity) + LeastSteps;

        /// <summary>Whether a set of free size has outgrown its tableau.</summary>
        public bool IsFull => dpp.Size is null && Size == capacity && capacity < x.Length;

        public Candidate Snapshot() => new([.. x], Value);

        public void Thaw() => Array.Clear(frozenUntil);

        /// <summary>Adds the members by falling residual, which keeps the regression well scaled. False if that fails.</summary>
        public bool Rebuild(Budget budget)
        {
            List<int> waiting = [.. Enumerable.Range(0, x.Length).Where(i => x[i] == 1)];
            capacity = dpp.Size ?? Math.Min(x.Length, waiting.Count + SpareSlots);
            tableau = new SubsetTableau(dpp.Kernel, capacity);
            Value = waiting.Count * dpp.Regularizer;
            while (waiting.Count > 0)
            {
                int item = waiting.MaxBy(i => tableau.Residuals[i]);
                if (!(tableau.Residuals[item] > 0) || !budget.Spend(SubsetTableau.ChangeWork(dpp.Kernel, Size)))
                {
                    return false;
                }

                Value += Math.Log(tableau.Residuals[item]);
                waiting.Remove(item);
                tableau.Add(item);
            }

            return true;
        }

        public void Take(Change change, int? tenure)
        {
            if (change.Slot >= 0)
            {
                int leaving = tableau.Members[change.Slot];
                (x[leaving], frozenUntil[leaving]) = (0, tenure is { } steps ? step + steps + ExtraTenureOutside : 0);
                tableau.RemoveAt(change.Slot);
            }

            if (change.Item >= 0)
            {
                (x[change.Item], frozenUntil[change.Item]) = (1, tenure is { } steps ? step + Math.Min(steps, Size / 2) : 0);
                tableau.Add(change.Item);
            }

            Value += Math.Log(change.Factor);
            step++;
        }

        public Change BestChange()
        {
            var best = new Change(-1, -1, 0);
            ReadOnlySpan<double> residuals = tableau.Residuals;
            for (int item = 0; Size < capacity && item < x.Length; item++)
            {
                if (reward * residuals[item] > best.Factor && MayEnter(item))
                {
                    best = new Change(-1, item, reward * residuals[item]);
                }
            }

            for (int slot = 0; slot < Size; slot++)
            {
                if (frozenUntil[tableau.Members[slot]] < step)
                {
                    best = BestChangeOf(slot, best);
                }
            }

            return best;
        }

        private Change BestChangeOf(int slot, Change best)
        {
            double removal = tableau.RemovalFactor(slot);
            if (dpp.Size is null && removal / reward > best.Factor)
            {
                best = new Change(slot, -1, removal / reward);
            }

            ReadOnlySpan<double> residuals = tableau.Residuals;
            ReadOnlySpan<double> regression = tableau.Regression(slot);
            for (int item = 0; item < regression.Length; item++)
            {
                double factor = (removal * residuals[item]) + (regression[item] * regression[item]);
                if (factor > best.Factor && MayEnter(item))
                {
                    best = new Change(slot, item, factor);
                }
            }

            return best;
        }

        private bool MayEnter(int item) => x[item] == 0 && frozenUntil[item] < step;
    }
}
