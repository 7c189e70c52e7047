namespace BiGreedy;

/// <summary>
/// Branch and bound for any submodular objective with exact slices. It dives depth first, which moves the cursors least,
/// and from time to time shelves the open boxes and takes up the one with the highest bound, which lowers the overall bound.
/// </summary>
internal sealed class CursorTree : IProver
{
    private const int NodesPerDive = 2000;
    private const long ShelfBytes = 200_000_000;

    private readonly Objective objective;
    private readonly GapTest gap;
    private readonly PriorityQueue<Box, double> shelf = new();
    private readonly Stack<(int Mark, int Coordinate, Interval Range, double Bound)> branches = new();
    private Bracket? bracket;
    private int diveNodes;
    private double closedBound = double.NegativeInfinity;

    public CursorTree(Objective objective, Box root, GapTest gap)
    {
        (this.objective, this.gap) = (objective, gap);
        shelf.Enqueue(root, double.NegativeInfinity);
    }

    public bool IsFinished => branches.Count == 0 && shelf.Count == 0;

    /// <summary>On a large problem a few nodes gain nothing over the bound from shrinking.</summary>
    public Outlook Outlook => objective.Dimension > 500 ? Outlook.None
        : objective.CallsUserCode || (objective.Dimension > 15 && !Enumerable.Range(0, objective.Dimension).All(objective.PeaksAtEnd)) ? Outlook.Fair
        : Outlook.Good;

    public Finding Run(Candidate best, Budget budget)
    {
        while (!IsFinished && budget.Spend(60 + (3 * objective.Dimension)))
        {
            if (EnterNextNode(best, budget) is not (Bracket node, double inherited))
            {
                continue;
            }

            double bound = Math.Min(inherited, gap.Safe(node.Shrink(leastProgress: 0.2, budget)));
            if (Math.Max(node.LowerValue, node.UpperValue) > best.Value - gap.Rounding && !node.BetterCorner.SequenceEqual(best.X))
            {
                budget.Spend(objective.Rates.Value);
                best = best.Or(Candidate.At(objective, node.BetterCorner));
            }

            if (gap.IsClosed(bound, best.Value) || node.Split() is not (int coordinate, Interval first, Interval second))
            {
                closedBound = Math.Max(closedBound, bound);
                continue;
            }

            branches.Push((node.Mark, coordinate, second, bound));
            branches.Push((node.Mark, coordinate, first, bound));
        }

        double open = shelf.TryPeek(out _, out double negated) ? -negated : double.NegativeInfinity;
        return new Finding(best, branches.Select(branch => branch.Bound).Append(open).Append(closedBound).Max());
    }

    private (Bracket Node, double Bound)? EnterNextNode(Candidate best, Budget budget)
    {
        if (++diveNodes > NodesPerDive && 16L * objective.Dimension * (shelf.Count + branches.Count) < ShelfBytes)
        {
            while (TakeBranch(best, budget) is (Bracket node, double bound))
            {
                shelf.Enqueue(node.ToBox(), -bound);
            }
        }

        if (TakeBranch(best, budget) is { } branch)
        {
            return branch;
        }

        if (!shelf.TryDequeue(out Box? box, out double negated) || Closes(-negated, best))
        {
            return null;
        }

        diveNodes = 0;
        budget.Spend(4 * objective.Rates.Value);
        return (bracket = new Bracket(objective, box), -negated);
    }

    private (Bracket Node, double Bound)? TakeBranch(Candidate best, Budget budget)
    {
        while (bracket is not null && branches.TryPop(out (int Mark, int Coordinate, Interval Range, double Bound) branch))
        {
            if (!Closes(branch.Bound, best))
            {
                bracket.UndoTo(branch.Mark, budget);
                bracket.Restrict(branch.Coordinate, branch.Range, budget);
                return (bracket, branch.Bound);
            }
        }

        return null;
    }

    private bool Closes(double bound, Candidate best)
    {
        bool closes = gap.IsClosed(bound, best.Value);
        closedBound = closes ? Math.Max(closedBound, bound) : closedBound;
        return closes;
    }
}
