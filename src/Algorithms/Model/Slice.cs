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

    /// <summary>What is proven of the peak. A slice whose search may not converge must override this.</summary>
    internal virtual Summit Summit(double lower, double upper)
    {
        double peak = Peak(lower, upper);
        return new Summit(new Interval(peak, peak), Value(peak));
    }

    internal virtual void Sample(ReadOnlySpan<double> points, Span<double> values)
    {
        for (int k = 0; k < points.Length; k++)
        {
            values[k] = Value(points[k]);
        }
    }
}

/// <summary>What a bound may rest on, of a slice on some range.</summary>
/// <param name="Place">An interval that holds a highest point.</param>
/// <param name="Ceiling">A number that the slice does not exceed.</param>
internal readonly record struct Summit(Interval Place, double Ceiling);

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
