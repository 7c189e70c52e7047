namespace BiGreedy;

/// <summary>The standard plan, with a direct solution of a concave quadratic and relaxations of any other.</summary>
internal static class QuadraticPlan
{
    public static Plan For(QuadraticObjective objective, Box box, Budget budget)
    {
        Plan standard = StandardPlan.For(objective, box, budget);
        Plan plan = standard with
        {
            Provers = part => [.. standard.Provers(part), .. Relaxations(objective, standard.Box, part, standard.Gap)],
        };
        if (ConcaveQuadratic.Of(objective, plan.Box, budget) is not { } concave)
        {
            return plan;
        }

        Finding top = new TangentBound(objective, concave, plan.Box).Run(plan.Start, budget);
        return plan with { Start = top.Best, Bound = Math.Min(plan.Bound, top.Bound) };
    }

    /// <summary>The basic relaxation takes the whole box, where a cut's symmetry makes it tightest.</summary>
    private static IEnumerable<IProver> Relaxations(QuadraticObjective objective, Box whole, Box shrunken, GapTest gap)
    {
        if (objective.Dimension <= DiagonalRelaxation.MaxVariables)
        {
            yield return new DiagonalRelaxation(objective, whole, gap);
        }

        if (objective.Dimension <= RelaxationTree.MaxVariables)
        {
            yield return new RelaxationTree(objective, shrunken, gap);
        }
    }
}
