using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>A kernel given entry by entry, which may have been rounded on its way here.</summary>
internal sealed class DenseKernel : DppKernel
{
    // Six significant digits are off by up to 5e-6 of an entry, and six decimals by up to 5e-7.
    private const double RelativeRounding = 1e-5;
    private const double AbsoluteRounding = 1e-6;

    private readonly Lazy<KernelConditioning> conditioning;
    private readonly double[] roundingLoad;

    /// <summary>Takes over the matrix, checks it, and makes it exactly symmetric.</summary>
    public DenseKernel(Matrix matrix, double scale)
        : base(DiagonalOf(matrix, scale))
    {
        Dense = Scaled(matrix, scale, scale);
        double largest = Require.Representable(Diagonal.Max());
        double absolute = Math.Max(1e-200, Math.Min(AbsoluteRounding * scale, 1e-4 * largest));
        RequireSymmetry(absolute, scale);
        matrix.Symmetrize();

        // Independent rounding errors move an eigenvalue by about √n of their size.
        roundingLoad = [.. Diagonal.Select(entry => Math.Sqrt(Size) * ((RelativeRounding * Math.Abs(entry)) + absolute))];
        KernelConditioning? good = KernelConditioning.IfWellConditioned(this);
        if (good is null && !Cholesky.IsPositiveDefinite(matrix, [.. Diagonal.Zip(roundingLoad, (entry, load) => entry + load)]))
        {
            throw Indefinite(scale);
        }

        conditioning = new(() => good ?? KernelConditioning.OfDoubtful(this, roundingLoad));
    }

    public override Matrix Dense { get; }

    public override KernelConditioning Conditioning => conditioning.Value;

    public override double EntryWork => 1;

    public override double Entry(int row, int column) => Dense[row, column];

    /// <summary>Reads the mirror entries: the columns are chosen items, whose few rows stay in the cache.</summary>
    [MethodImpl(Hardware.Hot)]
    public override void Entries(ReadOnlySpan<int> four, ReadOnlySpan<int> three, Span<double> entries)
    {
        for (int row = 0; row < four.Length; row++)
        {
            for (int column = 0; column < three.Length; column++)
            {
                entries[(row * three.Length) + column] = Dense[three[column], four[row]];
            }
        }
    }

    [MethodImpl(Hardware.Hot)]
    public override void Prefetch(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        foreach (int row in rows)
        {
            foreach (int column in columns)
            {
                Hardware.Prefetch(in Dense[column, row]);
            }
        }
    }

    public override double LogDeterminant(int[] items, double[] newDiagonal) => Cholesky.LogDeterminant(Dense, items, newDiagonal);

    public override double[]? EigenvalueCeilings() => Size <= SpectrumLimit ? CeilingsOf(Dense) : null;

    public override bool IsDependent(int item, double pivot, int setSize) =>
        base.IsDependent(item, pivot, setSize) || (pivot <= roundingLoad[item] && Conditioning.IsRounded);

    private static double[] DiagonalOf(Matrix matrix, double scale)
    {
        Require.Square(matrix, "kernel");
        return matrix.Rows > 0
            ? [.. Enumerable.Range(0, matrix.Rows).Select(i => scale * matrix[i, i])]
            : throw new InvalidProblemException("The kernel is empty. Give at least one item.");
    }

    private void RequireSymmetry(double absolute, double scale)
    {
        double[] roots = [.. Diagonal.Select(entry => Math.Sqrt(Math.Abs(entry)))];
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (Math.Abs(Dense[i, j] - Dense[j, i]) > 2 * ((RelativeRounding * roots[i] * roots[j]) + absolute))
                {
                    throw new InvalidProblemException($"The kernel is not symmetric: entry [{i}, {j}] is {Dense[i, j] / scale:G7} but [{j}, {i}] is {Dense[j, i] / scale:G7} (counting from 0), more than rounding explains. Mend the entry, use (L + L')/2, or read the rows as features.") { Entry = (i, j) };
                }
            }
        }
    }

    private InvalidProblemException Indefinite(double scale)
    {
        double smallest = Spectrum.SmallestEigenvalue(Size, (row, vector) => Vectors.Dot(Dense.Row(row), vector)) / scale;
        string evidence = smallest < 0 ? InvariantText.Invariant($"it has the eigenvalue {smallest:G6}") : "it has a negative eigenvalue";
        return new($"The kernel is not positive semidefinite: {evidence}, more than rounding explains. Add that much to the diagonal, clip the negative eigenvalues, or give features instead.");
    }
}
