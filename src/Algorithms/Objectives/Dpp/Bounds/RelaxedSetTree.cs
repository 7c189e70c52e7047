namespace BiGreedy;

/// <summary>
/// Branch and bound over a DPP's sets, under any rows, on the lowest of three relaxations. Each part's cover also fixes
/// the items that it leans to, or away from, by more than its gap.
/// </summary>
internal sealed class RelaxedSetTree(DppObjective dpp, SetRegion sets, GapTest gap) : BranchAndBound<SetPart>(gap)
{
    /// <summary>With more items, one step of a relaxation takes most of a second.</summary>
    public const int MostItems = 1500;

    /// <summary>With more, the first part takes longer than the default budget.</summary>
    public const int MostDefaultItems = 160;

    /// <summary>The nominal nanoseconds of a part's bookkeeping, and of each entry of its kernel.</summary>
    private const double PartWork = 5000,
        EntryWork = 10;

    private readonly Lazy<UnitKernel> root = new(() => UnitKernel.Of(dpp));

    public override Outlook Outlook => dpp.Dimension <= MostDefaultItems ? Outlook.Fair : Outlook.None;

    public override bool HoldsOn(Region region) => dpp.OptimumIsASet(region);

    protected override SetPart CreateRoot() => new(sets.Region.Box.ToIntervals(), double.PositiveInfinity);

    protected override Examined<SetPart> Examine(SetPart part, Candidate best, Budget budget)
    {
        Interval[] ranges = [.. part.Ranges];
        budget.Spend(PartWork + (EntryWork * ranges.Length * ranges.Length));
        if (!Propagation.Tighten(sets.Region, ranges))
        {
            return new(best, []);
        }

        int[] free = [.. Enumerable.Range(0, ranges.Length).Where(item => ranges[item].Width > 0)];
        double[] corner = Array.ConvertAll(ranges, range => range.Lower);
        if (free.Length == 0)
        {
            double ceiling = sets.Region.Contains(corner) ? dpp.CeilingOfSet(corner) : double.NegativeInfinity;
            return new(Offer(corner, best, budget), [], double.IsFinite(ceiling) ? Gap.Safe(ceiling) : ceiling);
        }

        if (
            !budget.HasTimeFor((2 * Linx.WorkAt(free.Length)) + (root.IsValueCreated ? 0 : dpp.Kernel.ConditioningWork))
        )
        {
            return new(best, [part]);
        }

        using var scratch = new Scratch();
        (SetClimb climb, part) = new PartRelaxer(
            sets,
            root.Value,
            part with
            {
                Ranges = ranges,
            },
            free,
            best,
            scratch
        ).Relax(Gap.MostToSettle(best.Value), budget);
        part = part with { Bound = Math.Min(part.Bound, Gap.Safe(climb.Bound)) };
        if (climb.Bound == double.NegativeInfinity || Gap.IsSettled(part.Bound, best.Value))
        {
            return new(best, [], climb.Bound == double.NegativeInfinity ? climb.Bound : part.Bound);
        }

        if (budget.IsInterrupted || budget.WasShortOfTime)
        {
            return new(best, [part]);
        }

        best = Offer(
            [.. corner.Select((z, item) => ranges[item].Width > 0 ? Math.Round(part.Shares?[item] ?? 0) : z)],
            best,
            budget
        );
        return Split(part, free, climb, best);
    }

    private Candidate Offer(double[] set, Candidate best, Budget budget)
    {
        if (set.AsSpan().SequenceEqual(best.X) || !sets.Region.Contains(set))
        {
            return best;
        }

        budget.Spend(Cholesky.Work((int)set.Sum()));
        return best.Or(Candidate.At(dpp, set));
    }

    /// <summary>Fixes what the cover settles, and branches on one of the other items.</summary>
    private Examined<SetPart> Split(SetPart part, int[] free, SetClimb climb, Candidate best)
    {
        double[] leanings = climb.Best?.Sets.Leanings ?? new double[free.Length];

        // The best item to branch on is doubtful, but leans to the side that fewer items take.
        bool choosesFew = climb.Shares.Average() < 0.5;
        (double closed, int chosen, double highest) = (double.NegativeInfinity, -1, double.NegativeInfinity);
        foreach ((int a, int item) in free.Index())
        {
            double against = double.IsInfinity(leanings[a])
                ? double.NegativeInfinity
                : Gap.Safe(climb.Bound - Math.Abs(leanings[a]));
            double share = climb.Shares[a];
            double score = share * (1 - share) * (choosesFew ? share : 1 - share);
            if (against == double.NegativeInfinity || Gap.IsSettled(against, best.Value))
            {
                part.Ranges[item] = leanings[a] > 0 ? new Interval(1, 1) : new Interval(0, 0);
                closed = Math.Max(closed, against);
            }
            else if (score > highest)
            {
                (chosen, highest) = (a, score);
            }
        }

        return new(best, chosen < 0 ? [part] : [With(0), With(1)], closed);

        SetPart With(int end) =>
            part with
            {
                Ranges =
                [
                    .. part.Ranges.Select((range, item) => item == free[chosen] ? new Interval(end, end) : range),
                ],
                Bound = Math.Min(
                    part.Bound,
                    Gap.Safe(climb.Bound - Math.Max(0, end == 0 ? leanings[chosen] : -leanings[chosen]))
                ),
            };
    }
}
