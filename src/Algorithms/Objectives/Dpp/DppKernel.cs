namespace BiGreedy;

/// <summary>A positive semidefinite matrix L, held as it is or as feature vectors.</summary>
internal abstract class DppKernel(double[] diagonal)
{
    /// <summary>The largest matrix whose eigenvalues are worth finding for a bound.</summary>
    protected const int SpectrumLimit = 400;

    public double[] Diagonal => diagonal;

    public int Size => diagonal.Length;

    /// <summary>No larger set has a determinant above 0.</summary>
    public virtual int MaxRank => Size;

    /// <summary>The whole matrix. Features form it on first use.</summary>
    public abstract Matrix Dense { get; }

    public abstract KernelConditioning Conditioning { get; }

    /// <summary>The nominal nanoseconds of one <see cref="Entry"/>.</summary>
    public abstract double EntryWork { get; }

    public abstract double Entry(int row, int column);

    /// <summary>The entries in four rows and three columns, row by row.</summary>
    public abstract void Entries(ReadOnlySpan<int> four, ReadOnlySpan<int> three, Span<double> entries);

    /// <summary>Starts fetching the entries in some rows and columns.</summary>
    public virtual void Prefetch(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
    }

    /// <summary>The log-determinant of some items' submatrix, with its diagonal replaced.</summary>
    public abstract double LogDeterminant(int[] items, double[] newDiagonal);

    /// <summary>Upper bounds on the eigenvalues, or null where they would take too long.</summary>
    public abstract double[]? EigenvalueCeilings();

    /// <summary>Whether an item adds no new direction to a set, its pivot being no more than the kernel's noise.</summary>
    public virtual bool IsDependent(int item, double pivot, int setSize) => !(pivot > 100 * Cholesky.NoiseFloor(setSize) * diagonal[item]);

    /// <summary>A bound, within a factor of 100, on the norm of the inverse of some items' submatrix once scaled to a unit diagonal.</summary>
    public double ConditioningOf(int[] items)
    {
        double bound = 1e3;
        while (bound < 1e15 && !double.IsFinite(LogDeterminant(items, [.. items.Select(i => diagonal[i] * (1 - (1 / bound)))])))
        {
            bound *= 100;
        }

        return bound;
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
