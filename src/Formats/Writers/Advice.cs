namespace BiGreedy.Formats;

/// <summary>Explains answers that are right but would surprise.</summary>
internal static class Advice
{
    public static IEnumerable<string> For(Problem problem, Solution solution)
    {
        if (problem.Objective is DppObjective { Size: null, Regularizer: <= 0 } dpp && dpp.Kernel.Diagonal.Max() <= 1 + 1e-5)
        {
            yield return "No diagonal entry of the kernel is above 1, as in a similarity matrix, so no item raises the determinant and the empty set is an optimum. "
                + "Use --scale with a factor above 1 to reward each item, or --size K to choose K items.";
        }

        if (problem.Objective is PricingObjective pricing && Array.FindIndex(pricing.Demand(solution.X), demand => demand < 0) is >= 0 and int product)
        {
            yield return $"The linear model gives '{SafeText.Excerpt(problem.Names[product])}' a negative demand at these prices. Narrow the price ranges to where the model holds.";
        }
    }
}
