namespace BiGreedy;

/// <summary>An objective along one coordinate, with the others held.</summary>
public abstract class Slice
{
    internal virtual SliceShape Shape => SliceShape.General;

    /// <summary>F with the coordinate at z, up to a constant that does not depend on z.</summary>
    public abstract double Value(double z);

    /// <summary>The slope at z.</summary>
    public abstract double Derivative(double z);

    /// <summary>A point of [lower, upper] where the slice is highest; the lowest one on a tie.</summary>
    public abstract double Peak(double lower, double upper);

    /// <summary>A number that the slice is proven not to exceed on [lower, upper].</summary>
    internal virtual double Ceiling(double lower, double upper) => Value(Peak(lower, upper));

    internal virtual void Sample(ReadOnlySpan<double> points, Span<double> values)
    {
        for (int k = 0; k < points.Length; k++)
        {
            values[k] = Value(points[k]);
        }
    }
}

/// <summary>What a rule may assume of a slice.</summary>
internal enum SliceShape
{
    General,
    Concave,

    /// <summary>Convex, linear included, after a monotone change of variable that both cursors share.</summary>
    Convex,

    /// <summary>Concave, but for a drop just after z = 0.</summary>
    ConcaveAfterJump,
}
