namespace BiGreedy;

/// <summary>A positive semidefinite matrix L, held as it is or as feature vectors.</summary>
internal abstract class DppKernel(double[] diagonal)
{
    /// <summary>The largest matrix whose eigenvalues are worth finding for a bound.</summary>
    protected const int SpectrumLimit = 400;

    /// <summary>A pivot is trusted from this many times the noise of its own arithmetic.</summary>
    private const double PivotMargin = 100;

    /// <summary>
    /// The bounds on a set's conditioning that are tried: the first, the step, and one that says nothing.
    /// </summary>
    private const double BestConditioning = 1e3,
        ConditioningStep = 100,
        WorstConditioning = 1e15;

    /// <summary>A ridge of this share of the diagonal hardly changes the choices that the rank allows.</summary>
    private const double SuggestedRidgeShare = 0.01;

    public double[] Diagonal => diagonal;

    public int Size => diagonal.Length;

    /// <summary>No larger set has a determinant above 0.</summary>
    public virtual int MaxRank => Size;

    /// <summary>The whole matrix. Features form it on first use.</summary>
    public abstract Matrix Dense { get; }

    /// <summary>For a rounded kernel, the addition to the diagonal that outweighs its rounding.</summary>
    public virtual double[]? Noise => null;

    /// <summary>What can be taken off the whole diagonal, and is known to leave the matrix semidefinite.</summary>
    public virtual double SpareDiagonal => 0;

    public abstract KernelConditioning Conditioning { get; }

    /// <summary>The nominal nanoseconds of one <see cref="Entry"/>.</summary>
    public abstract double EntryWork { get; }

    /// <summary>The nominal nanoseconds that <see cref="Conditioning"/> may still take.</summary>
    public abstract double ConditioningWork { get; }

    /// <summary>The nominal nanoseconds of <see cref="EigenvalueCeilings"/>.</summary>
    public virtual double SpectrumWork => Size > SpectrumLimit ? 0 : (double)Size * Size * Size;

    public abstract double Entry(int row, int column);

    /// <summary>The entries of one row in some other columns.</summary>
    public virtual void Entries(int row, ReadOnlySpan<int> columns, Span<double> entries)
    {
        for (int k = 0; k < columns.Length; k++)
        {
            entries[k] = Entry(row, columns[k]);
        }
    }

    /// <summary>Starts fetching the entries in some rows and columns.</summary>
    public virtual void Prefetch(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns) { }

    /// <summary>The log-determinant of some items' submatrix, with its diagonal replaced.</summary>
    public virtual double LogDeterminant(int[] items, double[] newDiagonal) =>
        Cholesky.LogDeterminant(Dense, items, newDiagonal);

    /// <summary>Upper bounds on the eigenvalues, or null where they would take too long.</summary>
    public virtual double[]? EigenvalueCeilings() => Size <= SpectrumLimit ? CeilingsOf(Dense) : null;

    /// <summary>Its members of an instance file.</summary>
    public virtual (string Name, object? Value)[] Describe() => [("kernel", Dense)];

    /// <summary>A ridge, before any scale, that makes every item independent of the others.</summary>
    public virtual double RidgeToOutweighNoise() =>
        Math.Max(
            SuggestedRidgeShare * Math.Max(diagonal.Average(), SuggestedRidgeShare * diagonal.Max()),
            PivotMargin * Noise?.Max() ?? 0
        )
            is > 0
                and double ridge
            ? ridge
            : 1;

    /// <summary>A ridge as the end of a message, rounded up to two digits.</summary>
    public static string AsFlag(double ridge)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(ridge)) - 1);
        return InvariantText.Invariant($"--ridge {step * Math.Ceiling(ridge / step):G6}");
    }

    /// <summary>
    /// Whether an item adds no new direction to a set, its pivot being no more than the kernel's noise.
    /// </summary>
    public bool IsDependent(int item, double pivot, int setSize) =>
        !(pivot > PivotMargin * Cholesky.NoiseFloor(setSize) * diagonal[item]) || pivot <= Noise?[item];

    /// <summary>
    /// A bound, within a factor of 100, on the norm of the inverse of some items' submatrix once scaled to a unit
    /// diagonal.
    /// </summary>
    public double ConditioningOf(int[] items, Budget budget)
    {
        double work = Cholesky.Work(items.Length) + (0.2 * items.Length * items.Length * EntryWork);
        for (
            double bound = BestConditioning;
            bound < WorstConditioning && budget.HasTimeFor(work);
            bound *= ConditioningStep
        )
        {
            if (double.IsFinite(LogDeterminant(items, Array.ConvertAll(items, i => diagonal[i] * (1 - (1 / bound))))))
            {
                return bound;
            }
        }

        return WorstConditioning;
    }

    protected static double[] CeilingsOf(Matrix symmetric)
    {
        double[] eigenvalues = Spectrum.Eigenvalues(symmetric);
        return [.. eigenvalues.Select(value => value + (Cholesky.NoiseFloor(symmetric.Rows) * eigenvalues[^1]))];
    }

    protected static void RequireShape(double scale, double ridge)
    {
        Require.NonNegative(ridge, "ridge");
        if (!(scale > 0 && double.IsFinite(scale)))
        {
            throw new InvalidProblemException($"The scale is {scale}. Give a finite number above 0.");
        }
    }

    protected static Matrix Scaled(Matrix matrix, double factor)
    {
        foreach (ref double entry in matrix.Data.AsSpan())
        {
            entry *= factor;
        }

        return matrix;
    }
}
