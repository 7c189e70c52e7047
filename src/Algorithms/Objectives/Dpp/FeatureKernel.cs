namespace BiGreedy;

/// <summary>L = ΦΦᵀ, with one item in each row of Φ.</summary>
internal sealed class FeatureKernel : DppKernel
{
    private readonly Lazy<Matrix> dense;
    private readonly Lazy<KernelConditioning> conditioning;

    public FeatureKernel(Matrix features, double scale)
        : base(DiagonalOf(Scaled(features, scale, Math.Sqrt(scale))))
    {
        Features = features;
        dense = new(() => Gram(Size, features.Columns, (item, k) => features[item, k]));
        conditioning = new(() => Size > features.Columns
            ? KernelConditioning.Singular(this)
            : KernelConditioning.IfWellConditioned(this) ?? KernelConditioning.OfDoubtful(this, null));
    }

    public Matrix Features { get; }

    public override int MaxRank => Math.Min(Size, Features.Columns);

    public override Matrix Dense => dense.Value;

    public override KernelConditioning Conditioning => conditioning.Value;

    public override double EntryWork => 4 + (0.3 * Features.Columns);

    public override double Entry(int row, int column) => Vectors.Dot(Features.Row(row), Features.Row(column));

    public override void Entries(ReadOnlySpan<int> four, ReadOnlySpan<int> three, Span<double> entries) => DotTile.Compute(Features, four, three, Features.Columns, entries);

    public override double LogDeterminant(int[] items, double[] newDiagonal) =>
        Cholesky.LogDeterminant(Gram(items.Length, Features.Columns, (i, k) => Features[items[i], k]), [.. Enumerable.Range(0, items.Length)], newDiagonal);

    /// <summary>ΦᵀΦ has the same eigenvalues but for zeros.</summary>
    public override double[]? EigenvalueCeilings() =>
        Math.Min(Size, Features.Columns) > SpectrumLimit ? null
        : Size <= Features.Columns ? CeilingsOf(Gram(Size, Features.Columns, (item, k) => Features[item, k]))
        : CeilingsOf(Gram(Features.Columns, Size, (k, item) => Features[item, k]));

    private static double[] DiagonalOf(Matrix features)
    {
        Require.FiniteEntries(features, "feature matrix");
        return features.Data.Length > 0
            ? [.. Enumerable.Range(0, features.Rows).Select(i => Require.Representable(Vectors.Dot(features.Row(i), features.Row(i))))]
            : throw new InvalidProblemException("The feature matrix is empty. Give at least one item and one feature.");
    }

    private static Matrix Gram(int size, int length, Func<int, int, double> entry)
    {
        Memory.RequireMatrices(2, size);
        var sum = new DelayedSymmetric(size, threads: 1);
        var gram = new Matrix(size, size);
        double[] squares = new double[size];
        for (int k = 0; k < length; k++)
        {
            Span<double> vector = sum.NextVector();
            for (int i = 0; i < size; i++)
            {
                vector[i] = entry(i, k);
                squares[i] += vector[i] * vector[i];
            }

            sum.AddOuterProduct(1);
        }

        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> left = sum.LeftOfDiagonal(i);
            gram[i, i] = squares[i];
            for (int j = 0; j < i; j++)
            {
                gram[i, j] = gram[j, i] = left[j];
            }
        }

        return gram;
    }
}
