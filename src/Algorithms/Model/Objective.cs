namespace BiGreedy;

/// <summary>
/// A function to maximise over a box. Objectives are immutable and safe to share between threads.
/// A subclass needs only <see cref="Value"/>; its own <see cref="Cursor"/> makes it fast.
/// </summary>
public abstract class Objective
{
    /// <summary>The spacing of doubles near 1.</summary>
    internal const double MachineEpsilon = 2.220446049250313e-16;

    /// <summary>Creates an objective on a box.</summary>
    protected Objective(Box box)
    {
        ArgumentNullException.ThrowIfNull(box);
        Box = box;
    }

    /// <summary>The feasible region.</summary>
    public Box Box { get; }

    /// <summary>The number of variables.</summary>
    public int Dimension => Box.Dimension;

    /// <summary>What is known of the shape, in the orthant that suits the objective.</summary>
    public virtual Submodularity Submodularity => Submodularity.Unknown;

    /// <summary>Whether slices know their true peak. Otherwise sweeps use a grid, and a bound needs <see cref="Lipschitz"/>.</summary>
    public virtual bool HasExactSlices => false;

    /// <summary>A bound on the slope along every coordinate, where one is known.</summary>
    public virtual double? Lipschitz => null;

    internal bool IsSubmodular => Submodularity >= Submodularity.Submodular;

    internal virtual Violation? Violation => null;

    /// <summary>The coordinates to negate to make the objective submodular, or null for none.</summary>
    internal virtual bool[]? Flips => null;

    /// <summary>Whether <see cref="Value"/> runs the user's code, which may be slow and not thread-safe.</summary>
    internal virtual bool CallsUserCode => !HasExactSlices;

    /// <summary>Whether slices away from the vertices are statistical estimates.</summary>
    internal virtual bool IsSampled => false;

    internal virtual UpperCorner UpperCorner => UpperCorner.Accurate;

    /// <summary>The objective whose vertex values score a set, where the answer is one.</summary>
    internal virtual Objective? SetFunction => null;

    /// <summary>Whether the optimum is known to be a whole number.</summary>
    internal virtual bool HasIntegerOptimum => false;

    /// <summary>Whether F jumps as a coordinate leaves 0.</summary>
    internal virtual bool JumpsAtZero => false;

    /// <summary>A constant term, which says nothing of how much F varies.</summary>
    internal virtual double Offset => 0;

    internal virtual WorkRates Rates => new(Slice: WorkRates.Query * QuerySlice.QueriesPerPeak, Move: 1, Value: WorkRates.Query);

    /// <summary>F(x).</summary>
    public abstract double Value(ReadOnlySpan<double> x);

    /// <summary>Creates a cursor at a point. The default one answers with value queries.</summary>
    public virtual Cursor CreateCursor(ReadOnlySpan<double> x) => new QueryCursor(this, x);

    /// <summary>∂F/∂xᵢ, where the objective knows it without a cursor.</summary>
    internal virtual double? Partial(ReadOnlySpan<double> x, int coordinate) => null;

    /// <summary>Whether every slice along the coordinate peaks at an end of its interval.</summary>
    internal virtual bool PeaksAtEnd(int coordinate) => false;

    /// <summary>Cursors at the two corners that need only visit each coordinate once, in the given order.</summary>
    internal virtual (Cursor Lower, Cursor Upper) CreateSweepCursors(int[] order, Budget budget) =>
        (CreateCursor(Box.Lower), CreateCursor(Box.Upper));

    /// <summary>Moves each fractional coordinate of a point in the unit box to its better end, which never loses where slices are monotone.</summary>
    internal virtual double[] RoundToVertex(ReadOnlySpan<double> x, int threads)
    {
        Cursor cursor = CreateCursor(x);
        for (int i = 0; i < x.Length; i++)
        {
            if (x[i] is > 0 and < 1)
            {
                Slice slice = cursor.SliceAt(i);
                cursor.Move(i, slice.Value(1) > slice.Value(0) ? 1 : 0);
            }
        }

        return cursor.Point.ToArray();
    }

    /// <summary>A cheap upper bound on the optimum that holds whether or not the objective is submodular.</summary>
    internal virtual double Ceiling() => double.PositiveInfinity;

    /// <summary>A concave function that is nowhere below this one, where one is known.</summary>
    internal virtual ConcaveCover? FindConcaveCover() => null;

    /// <summary>An allowance for floating-point error in a bound computed from slices inside the box.</summary>
    internal virtual double RoundingError(Box box) => 0;

    private protected void RequirePoint(ReadOnlySpan<double> x)
    {
        if (x.Length != Dimension)
        {
            throw new InvalidProblemException($"The point has {x.Length} coordinates but the objective has {Dimension}. Give one value for each variable.");
        }
    }
}

/// <summary>How far a cursor at the upper corner can be trusted.</summary>
internal enum UpperCorner
{
    Accurate,

    /// <summary>Good enough to steer a sweep, but not to prove a bound.</summary>
    Inaccurate,

    /// <summary>F is −∞ there, so the guarantees say nothing.</summary>
    Infinite,
}
