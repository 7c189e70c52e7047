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

    public double[] Diagonal => diagonal;

    public int Size => diagonal.Length;

    /// <summary>No larger set has a determinant above 0.</summary>
    public virtual int MaxRank => Size;

    /// <summary>The whole matrix. Features form it on first use.</summary>
    public abstract Matrix Dense { get; }

    /// <summary>For a rounded kernel, the addition to the diagonal that outweighs its rounding.</summary>
    public virtual double[]? Noise => null;

    public abstract KernelConditioning Conditioning { get; }

    /// <summary>The nominal nanoseconds of one <see cref="Entry"/>.</summary>
    public abstract double EntryWork { get; }

    /// <summary>The nominal nanoseconds that <see cref="Conditioning"/> may still take.</summary>
    public abstract double ConditioningWork { get; }

    /// <summary>The nominal nanoseconds of <see cref="EigenvalueCeilings"/>.</summary>
    public double SpectrumWork => MaxRank > SpectrumLimit ? 0 : MaxRank * (double)MaxRank * (MaxRank + (0.1 * Size));

    public abstract double Entry(int row, int column);

    /// <summary>The entries in four rows and three columns, row by row.</summary>
    public abstract void Entries(ReadOnlySpan<int> four, ReadOnlySpan<int> three, Span<double> entries);

    /// <summary>Starts fetching the entries in some rows and columns.</summary>
    public virtual void Prefetch(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns) { }

    /// <summary>The log-determinant of some items' submatrix, with its diagonal replaced.</summary>
    public abstract double LogDeterminant(int[] items, double[] newDiagonal);

    /// <summary>Upper bounds on the eigenvalues, or null where they would take too long.</summary>
    public abstract double[]? EigenvalueCeilings();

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

    protected static Matrix Scaled(Matrix matrix, double scale, double factor)
    {
        if (!(scale > 0 && double.IsFinite(scale)))
        {
            throw new InvalidProblemException($"The scale is {scale}. Give a finite number above 0.");
        }

        foreach (ref double entry in matrix.Data.AsSpan())
        {
            entry *= factor;
        }

        return matrix;
    }
}
