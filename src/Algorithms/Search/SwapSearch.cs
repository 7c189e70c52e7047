namespace BiGreedy;

/// <summary>
/// Tabu search over a DPP's sets: the best swap, or with a free size also the best addition or removal, even when it loses.
/// An item that has just moved stays put for a few steps. Every set that is reported has been evaluated afresh.
/// </summary>
internal sealed class SwapSearch(DppObjective dpp) : ISearch
{
    private const double LeastFactor = 1e-3;
    private const int SpareSlots = 64;

    private readonly DppKernel kernel = dpp.Kernel;

    /// <summary>Enough to build the tableau and then to change much of the set, unless that would take many seconds.</summary>
    public double EffortPerTask(Candidate start) => Math.Max(Effort.PerTask(StepWork(start) / 4), Math.Min(2.1 * StartWork(start), 2000 * Effort.Millisecond));

    public double StartWork(Candidate start) => start.X.Sum() * SubsetTableau.ChangeWork(kernel, (int)start.X.Sum() / 2);

    /// <summary>Until the first local optimum, every task would take the same steps.</summary>
    public int UsefulTasks(Candidate start, double work) => work > 10 * StartWork(start) ? int.MaxValue : 1;

    public Candidate Improve(Candidate start, int task, Xoshiro random, Predicate<double> isOptimal, Budget budget)
    {
        Candidate best = start;
        double[] x = [.. start.X];
        int[] frozenUntil = new int[x.Length];
        for (int step = 1; !isOptimal(best.Value) && !budget.IsSpent;)
        {
            // The tableau is built anew from time to time, so that its updates cannot drift.
            int capacity = dpp.Size ?? Math.Min(x.Length, (int)x.Sum() + SpareSlots);
            double value = dpp.Value(x);
            if (!double.IsFinite(value) || Build(x, capacity, budget) is not { } tableau)
            {
                break;
            }

            (double[]? peak, double peakValue) = (null, best.Value);
            for (int end = step + (4 * capacity) + 50; step < end && !isOptimal(peakValue); step++)
            {
                (int slot, int item, double factor) = BestChange(tableau, capacity, x, frozenUntil, step);
                if (factor < LeastFactor)
                {
                    Array.Clear(frozenUntil);
                    budget.Spend(StepWork(best));
                    break;
                }

                int tenure = 1 + random.Below(3 + (task % 4 * 3));
                if (slot >= 0)
                {
                    (x[tableau.Members[slot]], frozenUntil[tableau.Members[slot]]) = (0, step + tenure + 2);
                    tableau.RemoveAt(slot);
                }

                if (item >= 0)
                {
                    (x[item], frozenUntil[item]) = (1, step + Math.Min(tenure, tableau.Members.Count / 2));
                    tableau.Add(item);
                }

                value += Math.Log(factor);
                (peak, peakValue) = value > peakValue + (1e-12 * Math.Abs(value)) ? ([.. x], value) : (peak, peakValue);
                if (!budget.Spend(StepWork(tableau.Members.Count)))
                {
                    break;
                }
            }

            best = peak is null ? best : best.Or(Candidate.At(dpp, peak));
            budget.Spend(5000);
        }

        return best;
    }

    private double StepWork(Candidate set) => StepWork((int)set.X.Sum());

    private double StepWork(int size) => (2 * SubsetTableau.ChangeWork(kernel, size)) + (0.7 * size * kernel.Size);

    /// <summary>Adds the members by falling residual, which keeps the regression well scaled.</summary>
    private SubsetTableau? Build(double[] x, int capacity, Budget budget)
    {
        var tableau = new SubsetTableau(kernel, capacity);
        List<int> waiting = [.. Enumerable.Range(0, x.Length).Where(i => x[i] == 1)];
        while (waiting.Count > 0)
        {
            int item = waiting.MaxBy(i => tableau.Residuals[i]);
            if (!(tableau.Residuals[item] > 0) || !budget.Spend(SubsetTableau.ChangeWork(kernel, tableau.Members.Count)))
            {
                return null;
            }

            waiting.Remove(item);
            tableau.Add(item);
        }

        return tableau;
    }

    /// <summary>The slot to empty and the item to add, either of which may be −1, and the factor on the determinant.</summary>
    private (int Slot, int Item, double Factor) BestChange(SubsetTableau tableau, int capacity, double[] x, int[] frozenUntil, int step)
    {
        (int Slot, int Item, double Factor) best = (-1, -1, 0);
        ReadOnlySpan<double> residuals = tableau.Residuals;
        for (int item = 0; tableau.Members.Count < capacity && item < x.Length; item++)
        {
            best = residuals[item] > best.Factor && MayEnter(item) ? (-1, item, residuals[item]) : best;
        }

        for (int slot = 0; slot < tableau.Members.Count; slot++)
        {
            if (frozenUntil[tableau.Members[slot]] >= step)
            {
                continue;
            }

            double removal = tableau.RemovalFactor(slot);
            best = dpp.Size is null && removal > best.Factor ? (slot, -1, removal) : best;
            ReadOnlySpan<double> regression = tableau.Regression(slot);
            for (int item = 0; item < regression.Length; item++)
            {
                double factor = (removal * residuals[item]) + (regression[item] * regression[item]);
                if (factor > best.Factor && MayEnter(item))
                {
                    best = (slot, item, factor);
                }
            }
        }

        return best;

        bool MayEnter(int item) => x[item] == 0 && frozenUntil[item] < step;
    }
}
