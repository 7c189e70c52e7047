namespace BiGreedy;

/// <summary>
/// Best-first branch and bound on <see cref="ProductRelaxation"/>, for small quadratics, submodular or not.
/// Its nodes are dear but few, and it handles optima inside the box.
/// </summary>
internal sealed class RelaxationTree(QuadraticObjective objective, Box box, GapTest gap) : IProver
{
    public const int MaxVariables = IPlanner.MostVariablesOfAnyShape;

    /// <summary>Enough iterations to tell whether a node's bound is still falling.</summary>
    private const int IterationsPerReview = 40;

    /// <summary>Cursors get this share of a review's work on each new node.</summary>
    private const double CursorShare = 0.25;

    /// <summary>With this few variables, halving the widest lets interval reasoning finish.</summary>
    private const int FewVariables = 10;

    /// <summary>
    /// A node has stalled, or is crawling, if a review leaves this share of its excess over the best value.
    /// </summary>
    private const double StalledShare = 0.9,
        CrawlingShare = 0.5;

    /// <summary>It has also stalled if the relaxation's own estimate keeps this share of the excess.</summary>
    private const double EstimatedShare = 0.7;

    /// <summary>An excess below this share of the gain over the lower corner is left to the cursors.</summary>
    private const double NearlyClosed = 1e-3;

    /// <summary>For that, a variable that has risen this far is cut at this share of its rise.</summary>
    private const double LeastRise = 0.25,
        RiseShare = 0.8;

    /// <summary>Any other cut stays between these shares of the range, so that both parts shrink.</summary>
    private const double LowestCut = 0.2,
        HighestCut = 0.8;

    /// <summary>ADMM's penalty over the mean size of a row, which converged fastest on Table 1's quadratics.</summary>
    private const double PenaltyFactor = 4;

    /// <summary>Once the open nodes hold this much, new ones start from nothing.</summary>
    private const long WarmStartBytes = 400_000_000;

    private readonly int[] free = box.FreeCoordinates();
    private readonly PriorityQueue<Node, double> open = new();
    private Matrix? cost;
    private double cornerValue;
    private double scale;
    private double closedBound = double.NegativeInfinity;
    private Node? current;

    public bool IsFinished => cost is not null && current is null && open.Count == 0;

    public Outlook Outlook => free.Length <= FewVariables ? Outlook.Good : Outlook.None;

    public Finding Run(Candidate best, Budget budget)
    {
        cost ??= CreateRoot();
        while (!budget.IsSpent && (current is not null || open.TryDequeue(out current, out _)))
        {
            Node node = current;
            if (gap.IsSettled(node.Bound, best.Value) || node.Ranges.All(range => range.Width == 0))
            {
                best = node.Ranges.All(range => range.Width == 0) ? ClosePoint(node, best) : best;
                (closedBound, current) = (Math.Max(closedBound, node.Bound), null);
                continue;
            }

            if (node.Relaxation is not { } relaxation)
            {
                QuadraticRanges.Shrink(cost, node.Ranges);
                node.Bound = Math.Min(
                    node.Bound,
                    gap.Safe(cornerValue + (scale * QuadraticRanges.Ceiling(cost, node.Ranges)))
                );
                node.Relaxation = new(
                    cost,
                    node.Ranges,
                    [.. free.Select(objective.PeaksAtEnd)],
                    Penalty(cost),
                    node.Start
                );
                best = objective.IsSubmodular
                    ? TryCursors(node, best, IterationsPerReview * node.Relaxation.IterationWork * CursorShare, budget)
                    : best;
                continue;
            }

            node.OwnBound = Math.Min(node.OwnBound, gap.Safe(cornerValue + (scale * relaxation.Iterate())));
            node.Bound = Math.Min(node.Bound, node.OwnBound);
            budget.Spend(relaxation.IterationWork);
            if (++node.Iterations % IterationsPerReview == 0)
            {
                best = best.Or(Rounded(relaxation, budget));
                Review(node, relaxation, best);
            }
        }

        double highest = open.TryPeek(out Node? top, out _) ? top.Bound : double.NegativeInfinity;
        return new Finding(best, Math.Max(Math.Max(highest, closedBound), current?.Bound ?? double.NegativeInfinity));
    }

    private static double Penalty(Matrix cost) =>
        Math.Sqrt(Vectors.Dot(cost.Data, cost.Data)) * PenaltyFactor / cost.Rows;

    private Matrix CreateRoot()
    {
        (Matrix root, scale) = MomentForm.Of(objective, box, free);
        cornerValue = objective.Value(box.Lower);
        current = new Node([.. free.Select(_ => new Interval(0, scale > 0 ? 1 : 0))], double.PositiveInfinity, null);
        return root;
    }

    private Candidate ClosePoint(Node node, Candidate best)
    {
        var point = Candidate.At(objective, ToPoint([.. node.Ranges.Select(range => range.Lower)]));
        node.Bound = gap.Safe(point.Value);
        return best.Or(point);
    }

    /// <summary>
    /// Once a few variables are large, submodularity alone often settles a box, where the relaxation would crawl
    /// through its last digits.
    /// </summary>
    private Candidate TryCursors(Node node, Candidate best, double work, Budget budget)
    {
        var part = new Box(
            ToPoint([.. node.Ranges.Select(range => range.Lower)]),
            ToPoint([.. node.Ranges.Select(range => range.Upper)])
        );
        Finding finding = new CursorTree(objective, part, gap).Run(best, budget.Part(work));
        node.Bound = Math.Min(node.Bound, finding.Bound);
        budget.Spend(work);
        return finding.Best;
    }

    /// <summary>Branches once the bound has stopped closing in on the best value.</summary>
    private void Review(Node node, ProductRelaxation relaxation, Candidate best)
    {
        double excess = node.OwnBound - best.Value;
        double estimatedExcess = cornerValue + (scale * relaxation.Estimate) - best.Value;
        bool stalled = excess > StalledShare * node.ExcessAtReview || estimatedExcess > EstimatedShare * excess;
        bool isCrawling = stalled || excess > CrawlingShare * node.ExcessAtReview;
        node.ExcessAtReview = excess;
        if (cost is null || gap.IsSettled(node.Bound, best.Value))
        {
            return;
        }

        int n = free.Length;
        Matrix moments = relaxation.Moments;
        int highest = Enumerable.Range(0, n).MaxBy(i => moments[n, i] - node.Ranges[i].Lower);
        double rise = Math.Min(moments[n, highest], node.Ranges[highest].Upper) - node.Ranges[highest].Lower;
        if (
            objective.IsSubmodular
            && isCrawling
            && excess < NearlyClosed * (best.Value - cornerValue)
            && rise > LeastRise
        )
        {
            // The half without the optimum closes with a margin, and in the other a raised lower corner lets the
            // cursors finish.
            Branch(node, relaxation, highest, node.Ranges[highest].Lower + (RiseShare * rise));
        }
        else if (isCrawling && node.Ranges.Count(range => range.Width > 0) <= FewVariables)
        {
            int widest = Enumerable.Range(0, n).MaxBy(i => node.Ranges[i].Width);
            Branch(node, relaxation, widest, node.Ranges[widest].Middle);
        }
        else if (stalled)
        {
            int chosen = Enumerable
                .Range(0, n)
                .Where(i => node.Ranges[i].Width > 0)
                .MaxBy(i => node.Ranges[i].Width * MomentForm.ErrorOf(cost, moments, i));
            Branch(
                node,
                relaxation,
                chosen,
                Math.Clamp(moments[n, chosen], node.Ranges[chosen].At(LowestCut), node.Ranges[chosen].At(HighestCut))
            );
        }
    }

    private void Branch(Node node, ProductRelaxation relaxation, int chosen, double cut)
    {
        Interval range = node.Ranges[chosen];
        bool toEnds = objective.PeaksAtEnd(free[chosen]);
        bool keepsStart = (long)sizeof(double) * relaxation.Moments.Data.Length * open.Count < WarmStartBytes;
        foreach (
            Interval half in (ReadOnlySpan<Interval>)
                [new(range.Lower, toEnds ? range.Lower : cut), new(toEnds ? range.Upper : cut, range.Upper)]
        )
        {
            Interval[] ranges = [.. node.Ranges];
            ranges[chosen] = half;
            open.Enqueue(new Node(ranges, node.Bound, keepsStart ? relaxation.State : null), -node.Bound);
        }

        current = null;
    }

    private Candidate Rounded(ProductRelaxation relaxation, Budget budget)
    {
        var point = Candidate.At(objective, ToPoint(relaxation.Moments.Row(free.Length)));
        return new BoxSearch(objective, box, gap.Accuracy).Polish(
            point,
            _ => false,
            budget.Part(relaxation.IterationWork)
        );
    }

    private double[] ToPoint(ReadOnlySpan<double> shares)
    {
        double[] x = box.Lower.ToArray();
        for (int a = 0; a < free.Length; a++)
        {
            x[free[a]] = box[free[a]].At(shares[a]);
        }

        return x;
    }

    private sealed class Node(Interval[] ranges, double bound, (Matrix Moments, Matrix Dual)? start)
    {
        public Interval[] Ranges => ranges;

        public (Matrix Moments, Matrix Dual)? Start => start;

        /// <summary>The lower of its own bound and its parent's.</summary>
        public double Bound { get; set; } = bound;

        public double OwnBound { get; set; } = double.PositiveInfinity;

        public double ExcessAtReview { get; set; } = double.PositiveInfinity;

        public int Iterations { get; set; }

        public ProductRelaxation? Relaxation { get; set; }
    }
}
