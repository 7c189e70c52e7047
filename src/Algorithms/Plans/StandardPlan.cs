namespace BiGreedy;

/// <summary>The plan that needs only cursors. A family starts from it and replaces what it can do better.</summary>
internal static class StandardPlan
{
    public static Plan For(Objective objective, Box box, Budget budget)
    {
        Box narrowed = objective.Narrow(box, budget);
        return From(objective, narrowed, CheapStart(objective, narrowed, budget));
    }

    public static Plan From(Objective objective, Box box, Candidate start)
    {
        var gap = new GapTest(objective, box);
        return new Plan(box, start, gap)
        {
            Bound = gap.Safe(objective.Ceiling(box)),
            Effort = Effort.PerTask(objective),
            Shrinks = CanBranch(objective),
            Search = part => new BoxSearch(objective, part, gap.Accuracy),
            Provers = part => CanBranch(objective) ? [new CursorTree(objective, part, gap)] : [],
        };
    }

    public static bool CanBranch(Objective objective) => objective.IsSubmodular && objective.HasExactSlices;

    /// <summary>One pass of ascent, which is over soonest, and then greedy, which is usually better.</summary>
    private static Candidate CheapStart(Objective objective, Box box, Budget budget)
    {
        var walker = new Walker(objective, box, Candidate.At(objective, box.NearestToZero()), budget);
        walker.Pass(walker.Free, leastGain: 0);
        Candidate start = walker.Snapshot();
        bool hasTime = budget.HasTimeFor(box.Dimension * Rank.QueueWork) && !budget.IsInterrupted;
        return hasTime ? start.Or(LazyGreedy.Run(objective, box, budget)) : start;
    }
}
