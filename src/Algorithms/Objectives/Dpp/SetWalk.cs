namespace BiGreedy;

/// <summary>The slot to empty and the item to add, either of which may be −1, and the factor on e^F.</summary>
internal readonly record struct SetChange(int Slot, int Item, double Factor);

/// <summary>One task's set, with its tableau and the items that may not move yet.</summary>
internal sealed class SetWalk(DppObjective dpp, SetRegion sets, Candidate start)
{
    /// <summary>With a free size, a tableau has room for this many more items.</summary>
    private const int SpareSlots = 64;

    /// <summary>
    /// A tableau is built anew after this many steps for each slot, and a few more, so that it cannot drift.
    /// </summary>
    private const int StepsPerSlot = 4,
        LeastSteps = 50;

    /// <summary>An item that has left stays out this much longer, since there are many more of those.</summary>
    private const int ExtraTenureOutside = 2;

    private readonly double[] x = [.. start.X];
    private readonly int[] frozenUntil = new int[start.X.Length];

    /// <summary>What the regulariser adds to the factor of each item.</summary>
    private readonly double reward = Math.Exp(dpp.Regularizer);
    private readonly RowLoad? load = sets.IsPlain ? null : new RowLoad(sets.Region, start.X);
    private SubsetTableau tableau = new(dpp.Kernel, 0);
    private int capacity;
    private int step = 1;

    public double Value { get; private set; } = start.Value;

    public int Size => tableau.Members.Count;

    public int MostSteps => (StepsPerSlot * capacity) + LeastSteps;

    /// <summary>A factor on each item that only steers the choice of a change; null for none.</summary>
    public double[]? Bias { get; set; }

    /// <summary>Whether a set of free size has outgrown its tableau.</summary>
    public bool IsFull => Size == capacity && capacity < sets.Most;

    public Candidate Snapshot() => new([.. x], Value);

    public void Thaw() => Array.Clear(frozenUntil);

    /// <summary>
    /// Adds the members by falling residual, which keeps the regression well scaled. False if that fails.
    /// </summary>
    public bool Rebuild(Budget budget)
    {
        List<int> waiting = [.. Enumerable.Range(0, x.Length).Where(i => x[i] == 1)];
        capacity = Math.Min(sets.Most, waiting.Count + SpareSlots);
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

    public void Take(SetChange change, int? tenure)
    {
        if (change.Slot >= 0)
        {
            int leaving = tableau.Members[change.Slot];
            (x[leaving], frozenUntil[leaving]) = (0, tenure is { } steps ? step + steps + ExtraTenureOutside : 0);
            tableau.RemoveAt(change.Slot);
            load?.Move(leaving, 1, 0);
        }

        if (change.Item >= 0)
        {
            (x[change.Item], frozenUntil[change.Item]) = (
                1,
                tenure is { } steps ? step + Math.Min(steps, Size / 2) : 0
            );
            tableau.Add(change.Item);
            load?.Move(change.Item, 0, 1);
        }

        Value += Math.Log(change.Factor);
        step++;
    }

    public SetChange BestChange()
    {
        (SetChange Change, double Worth) best = (new SetChange(-1, -1, 0), 0);
        ReadOnlySpan<double> residuals = tableau.Residuals;
        for (int item = 0; Size < capacity && item < x.Length; item++)
        {
            double worth = reward * residuals[item] * (Bias?[item] ?? 1);
            if (worth > best.Worth && MayEnter(item))
            {
                best = (new SetChange(-1, item, reward * residuals[item]), worth);
            }
        }

        for (int slot = 0; slot < Size; slot++)
        {
            int member = tableau.Members[slot];
            if (frozenUntil[member] < step && !sets.IsIncluded(member))
            {
                load?.Move(member, 1, 0);
                best = BestChangeOf(slot, best);
                load?.Move(member, 0, 1);
            }
        }

        return best.Change;
    }

    /// <summary>The load is that without the slot's member.</summary>
    private (SetChange, double) BestChangeOf(int slot, (SetChange Change, double Worth) best)
    {
        double[]? bias = Bias;
        double removal = tableau.RemovalFactor(slot);
        double own = bias?[tableau.Members[slot]] ?? 1;
        if (Size > sets.Fewest && !(load?.Broken > 0) && removal / reward / own > best.Worth)
        {
            best = (new SetChange(slot, -1, removal / reward), removal / reward / own);
        }

        ReadOnlySpan<double> residuals = tableau.Residuals;
        ReadOnlySpan<double> regression = tableau.Regression(slot);
        for (int item = 0; item < regression.Length; item++)
        {
            double factor = (removal * residuals[item]) + (regression[item] * regression[item]);
            double worth = bias is null ? factor : factor * bias[item] / own;
            if (worth > best.Worth && MayEnter(item))
            {
                best = (new SetChange(slot, item, factor), worth);
            }
        }

        return best;
    }

    private bool MayEnter(int item) =>
        x[item] == 0 && frozenUntil[item] < step && (load is null || (!sets.IsExcluded(item) && load.Admits(item, 1)));
}
