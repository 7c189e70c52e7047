namespace BiGreedy;

/// <summary>Facility location starts from greedy, whose set also tells how long the clients' lists must be.</summary>
internal static class FacilityPlan
{
    /// <summary>
    /// The share of a value's terms that is allowed for rounding. A distance has lost three digits at worst.
    /// </summary>
    private const double RoundingShare = 1e-11;

    /// <summary>With more benefits, the cursors of a sweep take longer to make than the whole search.</summary>
    private const double MostSweptEntries = 1e7;

    public static Plan For(FacilityObjective objective, Region region, Budget budget)
    {
        if (!objective.IsOverSets(region))
        {
            return region.IsBox
                ? StandardPlan.For(objective, region.Box, budget)
                : RegionPlan.For(objective, region, budget);
        }

        var sets = new SetRegion(region);
        if (objective.Benefits.IsVast)
        {
            Shortlists.RequireRoom(Neighbours.OffersFor(objective.Benefits, sets.Fewest));
        }

        Candidate greedy = FacilityGreedy.Run(objective, sets, samples: objective.Benefits.IsVast, budget);
        bool isComplete = !budget.IsInterrupted && !budget.WasShortOfTime;
        GapTest gap = GapAt(objective, greedy);
        double ceilingTerms =
            objective.Benefits.Highest.Sum(Math.Abs)
            + objective.OpeningCosts.Select((cost, site) => Math.Abs(cost) * region.Box[site].EndTowards(-cost)).Sum();
        bool maySweep = region.IsBox && objective.Benefits.Entries <= MostSweptEntries;
        var plan = new Plan(region.Box, greedy, gap)
        {
            Bound = new GapTest(gap.Accuracy with { Rounding = RoundingShare * ceilingTerms }).Safe(
                objective.Ceiling(region.Box)
            ),
            Effort = 0,
            Sweep = maySweep ? SweepUse.IfNeeded : SweepUse.Never,
            Guarantee = isComplete ? ((IHasGreedy)objective).GreedyGuarantee(region) : null,
            WhyNoGuarantee =
                !region.IsBox && objective.MustServe ? "under constraints it needs benefits of 0 or more, and not costs"
                : region.IsBox && !maySweep ? "the sweep that carries it would take too long"
                : null,
            Adapt = point => point.RoundedToVertex(objective),
            Search = _ => new NoSearch(),
            Provers = _ => [],
        };
        if (
            gap.ProvesOptimal(plan.Bound, greedy.Value)
            || Shortlists.Around(objective, greedy.Members(), budget) is not { } lists
        )
        {
            return plan;
        }

        var search = new SiteSearch(objective, sets, lists, greedy.Members().Length);
        return plan with
        {
            Effort = search.EffortPerTask,
            Search = _ => search,
            Provers = _ => lists.Rests is null ? [] : [new SiteTree(objective, sets, lists, search, gap)],
        };
    }

    /// <summary>
    /// The sets that rival greedy's have terms of about its size, however vast the costs that none of them pays.
    /// </summary>
    private static GapTest GapAt(FacilityObjective objective, Candidate greedy)
    {
        double opening = greedy.Members().Sum(site => Math.Abs(objective.OpeningCosts[site]));
        double terms = Math.Abs(greedy.Value) + opening + objective.Benefits.Highest.Sum(Math.Abs);
        return new GapTest(
            new Accuracy(RoundingShare * terms) { IsWhole = objective.IsWhole, Unit = terms / objective.Clients }
        );
    }
}
