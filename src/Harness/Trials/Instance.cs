using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>One instance of a problem, which judges the points that algorithms give.</summary>
internal sealed class Instance(Objective objective)
{
    /// <summary>
    /// The share of its limits by which rounding may carry a point outside them: that of six printed digits, as C's
    /// %g has. The point is moved inside before it is scored, so nothing is gained by it.
    /// </summary>
    private const double FeasibilityTolerance = 1e-5;

    public Objective Objective => objective;

    public double BetterCorner { get; } = BetterCornerOf(objective);

    /// <summary>The point as it counts, and its value.</summary>
    /// <exception cref="TrialFailedException">It is infeasible, or has no finite value.</exception>
    public Candidate Score(IReadOnlyList<double> answer)
    {
        double[] x = Feasible(answer, out string? cause)
            ?? throw new TrialFailedException($"The answer is infeasible: {cause}.");
        var scored = Candidate.At(objective, x);
        return double.IsFinite(scored.Value)
            ? scored
            : throw new TrialFailedException("The objective has no finite value at the answer.");
    }

    /// <summary>The same for a point on the way, which may be infeasible without fault. It is then null.</summary>
    public Candidate? TryScore(IReadOnlyList<double> point) =>
        Feasible(point, out _) is { } x && Candidate.At(objective, x) is var scored && double.IsFinite(scored.Value)
            ? scored
            : null;

    /// <summary>
    /// A fixed size or a missing limit leaves no corner, and then the gain is over the point nearest to 0.
    /// </summary>
    private static double BetterCornerOf(Objective objective)
    {
        Box box = objective.Box;
        bool lacksCorner =
            !objective.Region.IsBox
            || objective.UpperCorner == UpperCorner.Infinite
            || MissingLimits.AreIn(objective, box);
        return lacksCorner
            ? objective.Value(box.NearestToZero())
            : Math.Max(objective.Value(box.Lower), objective.Value(box.Upper));
    }

    /// <summary>The nearest point inside, if only rounding can have moved the given one from there.</summary>
    private double[]? Feasible(IReadOnlyList<double> point, out string? cause)
    {
        if (point.Count != objective.Dimension)
        {
            throw new TrialFailedException(
                $"The answer has {SafeText.Count(point.Count, "number")}, "
                    + $"but the problem has {objective.Dimension} variables."
            );
        }

        cause = null;
        (Region region, double[] given) = (objective.Region, [.. point]);
        if (region.Contains(given))
        {
            return given;
        }

        double[] x = region.Repair(given);
        double largest = x.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        for (int i = 0; i < x.Length; i++)
        {
            Interval range = region.Box[i];
            double scale = double.IsFinite(range.Width) ? range.Magnitude : largest;
            if (!(Math.Abs(x[i] - given[i]) <= FeasibilityTolerance * scale))
            {
                cause = region.Size is { } size
                    ? $"it must have {size} ones, and zeros elsewhere"
                    : InvariantText.Invariant($"x[{i}] = {given[i]} is outside [{range.Lower}, {range.Upper}]");
                return null;
            }
        }

        return x;
    }
}
