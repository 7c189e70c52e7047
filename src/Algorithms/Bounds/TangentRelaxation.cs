namespace BiGreedy;

/// <summary>
/// Climbs an objective's concave cover on the rows, as if no variable had to be whole, and bounds the objective by the
/// tangent there, under the penalty that is best for it. It needs no submodularity.
/// </summary>
/// <param name="objective">What is bounded.</param>
/// <param name="region">Where.</param>
/// <param name="cover">Its cover.</param>
/// <param name="gap">The test of gaps.</param>
/// <param name="isExact">Whether the cover is the objective itself, so that only fractions keep a gap open.</param>
internal sealed class TangentRelaxation(
    Objective objective,
    Region region,
    IConcaveCover cover,
    GapTest gap,
    bool isExact
) : IRelaxation
{
    private readonly Region polytope = region.WithAllWhole(false);
    private readonly LinearProgramme programme = LinearProgramme.For(region);
    private double[]? lastTop;

    public double StepWork => Bracket.StartWork(objective.Rates.Value);

    public Relaxed Relax(Interval[] ranges, Candidate best, Budget budget)
    {
        Region part = polytope.Within(Box.Of(ranges));
        FeasibilityVerdict start = Start(part, part.Box.Clamp(lastTop ?? best.X), budget);
        if (start.Point is not { } x)
        {
            return start.IsRefuted
                ? Relaxed.Empty
                : new Relaxed(double.PositiveInfinity) { IsUnfinished = budget.IsSpent };
        }

        var climb = new FaceClimb(objective, part, cover.CreateGradientSource(part.Box, budget), budget);
        lastTop = x = climb.From(x, FaceClimb.ToLastDigit)?.X ?? x;
        bool isUnfinished = budget.IsSpent;
        Tangent tangent = cover.TangentAt(x, part.Box, budget);
        var penalty = new Penalty(region.System, programme.Maximize(tangent.Slopes, ranges, budget).Multipliers);
        double bound = tangent.Less(penalty).Bound(part.Box);
        bool hasFractions = region.HasWhole && x.Where((z, i) => region.IsWholeAt(i) && ranges[i].Width > 0).Any();
        return new Relaxed(gap.Accuracy.IsWhole ? gap.Safe(bound) : bound)
        {
            X = x,
            Errors = isExact && hasFractions ? new double[x.Length] : null,
            IsUnfinished = isUnfinished,
        };
    }

    private static FeasibilityVerdict Start(Region part, double[] near, Budget budget) =>
        new Projection(part).Inside(near, Projection.ScalesOf(part), budget) is { } inside
            ? new(inside, IsRefuted: false)
            : Feasibility.Search(part, near, budget);
}
