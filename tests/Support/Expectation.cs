namespace BiGreedy.Tests;

internal static class Expectation
{
    /// <summary>
    /// The exact expected value of a sweep in natural order, over every outcome of its coins. Each step's slices and
    /// strategy are shown to the observer.
    /// </summary>
    public static double OfSweep(
        Objective objective,
        IRule rule,
        int? grid,
        Action<Slice, Slice, Interval, Strategy> observe = null
    ) => From(0, objective.Box.Lower.ToArray(), objective.Box.Upper.ToArray(), objective, rule, grid, observe);

    private static double From(
        int i,
        double[] x,
        double[] y,
        Objective objective,
        IRule rule,
        int? grid,
        Action<Slice, Slice, Interval, Strategy> observe
    )
    {
        if (i == x.Length)
        {
            return objective.Value(x);
        }

        Interval range = objective.Box[i];
        Slice At(double[] point) =>
            grid is { } points
                ? new SampledSlice(points, null).Over(objective.CreateCursor(point).SliceAt(i), range)
                : objective.CreateCursor(point).SliceAt(i);
        double After(double z) => From(i + 1, x.With(i, z), y.With(i, z), objective, rule, grid, observe);
        Strategy strategy = rule.Choose(At(x), At(y), range);
        observe?.Invoke(At(x), At(y), range, strategy);
        double p = strategy.FirstProbability;
        return (p > 0 ? p * After(strategy.First) : 0) + (p < 1 ? (1 - p) * After(strategy.Second) : 0);
    }

    /// <summary>The value of the paper's zero-sum game (equation 1) for a strategy against a reply.</summary>
    public static double GameValue(Slice lower, Slice upper, Interval range, Strategy strategy, double reply)
    {
        double G(double z) => lower.Value(z) - lower.Value(upper.Peak(range.Lower, range.Upper));
        double H(double z) => upper.Value(z) - upper.Value(lower.Peak(range.Lower, range.Upper));
        double Utility(double z) => (0.5 * (G(z) + H(z))) - Math.Max(G(reply) - G(z), H(reply) - H(z));
        return (strategy.FirstProbability * Utility(strategy.First))
            + ((1 - strategy.FirstProbability) * Utility(strategy.Second));
    }
}
