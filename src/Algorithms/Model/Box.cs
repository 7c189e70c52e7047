namespace BiGreedy;

/// <summary>The feasible region: one closed interval for each coordinate.</summary>
public sealed class Box
{
    private readonly double[] lower;
    private readonly double[] upper;

    /// <summary>Creates the box between two corners, which are copied.</summary>
    /// <exception cref="InvalidProblemException">The corners differ in length, are not finite, or cross.</exception>
    public Box(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        if (lower.Length != upper.Length || lower.IsEmpty)
        {
            throw new InvalidProblemException($"The box has {lower.Length} lower and {upper.Length} upper limits. Give one of each for every variable, and at least one variable.");
        }

        for (int i = 0; i < lower.Length; i++)
        {
            if (!double.IsFinite(upper[i] - lower[i]) || lower[i] > upper[i])
            {
                throw new InvalidProblemException($"Variable {i} runs from {lower[i]} to {upper[i]}. Give finite limits with lower <= upper.");
            }
        }

        this.lower = lower.ToArray();
        this.upper = upper.ToArray();
    }

    /// <summary>The number of coordinates.</summary>
    public int Dimension => lower.Length;

    /// <summary>The lower corner.</summary>
    public ReadOnlySpan<double> Lower => lower;

    /// <summary>The upper corner.</summary>
    public ReadOnlySpan<double> Upper => upper;

    /// <summary>The box [0, 1]ⁿ.</summary>
    public static Box Unit(int dimension) => Uniform(dimension, 0, 1);

    /// <summary>The box with the same interval for every coordinate.</summary>
    public static Box Uniform(int dimension, double lower, double upper) =>
        new(Enumerable.Repeat(lower, dimension).ToArray(), Enumerable.Repeat(upper, dimension).ToArray());

    internal Interval this[int coordinate] => new(lower[coordinate], upper[coordinate]);

    internal Interval[] ToIntervals()
    {
        Interval[] intervals = Hardware.Allocate<Interval>(Dimension);
        for (int i = 0; i < intervals.Length; i++)
        {
            intervals[i] = this[i];
        }

        return intervals;
    }

    internal bool IsVertex(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (x[i] != lower[i] && x[i] != upper[i])
            {
                return false;
            }
        }

        return true;
    }
}
