using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>A kernel given entry by entry, which may have been rounded on its way here.</summary>
internal sealed class DenseKernel : DppKernel
{
    private readonly Lazy<KernelConditioning> conditioning;

    /// <summary>Takes over the matrix, checks it, and makes it exactly symmetric.</summary>
    public DenseKernel(Matrix matrix, double scale)
        : base(DiagonalOf(matrix, scale))
    {
        var precision = DataPrecision.Of(matrix);
        Dense = Scaled(matrix, scale, scale);
        Require.Representable(Diagonal.Max());
        var rounding = new KernelRounding(Diagonal, precision, scale);
        RequireSymmetry(rounding, scale);
        matrix.Symmetrize();

        KernelConditioning? known = KernelConditioning.IfWellConditioned(this);
        if (known is null && !KernelConditioning.IsSemidefinite(this))
        {
            Noise = rounding.FindLoad(this) ?? throw Indefinite(scale);
            known = KernelConditioning.Rounded(Noise);
        }

        conditioning = known is null ? new(() => KernelConditioning.OfDoubtful(this)) : new(known);
    }

    public override Matrix Dense { get; }

    public override double[]? Noise { get; }

    public override KernelConditioning Conditioning => conditioning.Value;

    public override double EntryWork => 1;

    public override double ConditioningWork => conditioning.IsValueCreated ? 0 : 2 * Cholesky.Work(Size);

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

    public override double LogDeterminant(int[] items, double[] newDiagonal) =>
        Cholesky.LogDeterminant(Dense, items, newDiagonal);

    public override double[]? EigenvalueCeilings() => Size <= SpectrumLimit ? CeilingsOf(Dense) : null;

    private static double[] DiagonalOf(Matrix matrix, double scale)
    {
        Require.Square(matrix, "kernel");
        return matrix.Rows > 0
            ? [.. Enumerable.Range(0, matrix.Rows).Select(i => scale * matrix[i, i])]
            : throw new InvalidProblemException("The kernel is empty. Give at least one item.");
    }

    private void RequireSymmetry(KernelRounding rounding, double scale)
    {
        double[] roots = [.. Diagonal.Select(entry => Math.Sqrt(Math.Abs(entry)))];
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (
                    Dense[i, j] != Dense[j, i]
                    && Math.Abs(Dense[i, j] - Dense[j, i]) > rounding.AllowedAsymmetry(roots[i] * roots[j])
                )
                {
                    throw new InvalidProblemException(
                        $"The kernel is not symmetric: entry [{i}, {j}] is {Dense[i, j] / scale:G7} but [{j}, "
                            + $"{i}] is {Dense[j, i] / scale:G7} (counting from 0), more than rounding explains. "
                            + $"Mend the entry, fill in a triangle that is missing, or read the rows as features. "
                            + $"A DPP whose kernel really is asymmetric cannot be solved here."
                    )
                    {
                        Entry = (i, j),
                    };
                }
            }
        }
    }

    private InvalidProblemException Indefinite(double scale)
    {
        double smallest =
            Spectrum.SmallestEigenvalue(Size, (row, vector) => Vectors.Dot(Dense.Row(row), vector)) / scale;
        string evidence =
            smallest < 0
                ? InvariantText.Invariant($"it has the eigenvalue {smallest:G6}")
                : "it has a negative eigenvalue";
        return new(
            $"The kernel is not positive semidefinite: {evidence}, more than rounding explains. "
                + $"Check that it holds similarities and not distances, or give the features instead. "
                + $"Adding that much to the diagonal makes a kernel, but of another problem."
        );
    }
}
