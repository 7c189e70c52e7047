namespace BiGreedy;

/// <summary>Lets an objective take a point in any list, such as a solution's.</summary>
public static class ObjectiveExtensions
{
    /// <summary>F(x).</summary>
    /// <exception cref="InvalidProblemException">The point has the wrong length.</exception>
    public static double Value(this Objective objective, IEnumerable<double> x)
    {
        ArgumentNullException.ThrowIfNull(objective);
        double[] point = Require.Items(x);
        objective.RequirePoint(point);
        return objective.Value(point.AsSpan());
    }
}
