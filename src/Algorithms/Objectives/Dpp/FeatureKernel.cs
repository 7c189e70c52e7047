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
        conditioning = new(() =>
            Size > features.Columns
                ? KernelConditioning.Singular(this)
                : KernelConditioning.IfWellConditioned(this) ?? KernelConditioning.OfDoubtful(this)
        );
    }

    public Matrix Features { get; }

    public override int MaxRank => Math.Min(Size, Features.Columns);

    public override Matrix Dense => dense.Value;

    public override KernelConditioning Conditioning => conditioning.Value;

    public override double EntryWork => 4 + (0.3 * Features.Columns);

    public override double ConditioningWork =>
        conditioning.IsValueCreated && dense.IsValueCreated ? 0 : (0.2 * Size * Size * EntryWork) + Cholesky.Work(Size);

    public override double Entry(int row, int column) => Vectors.Dot(Features.Row(row), Features.Row(column));

    public override void Entries(ReadOnlySpan<int> four, ReadOnlySpan<int> three, Span<double> entries) =>
        DotTile.Compute(Features, four, three, Features.Columns, entries);

    public override double LogDeterminant(int[] items, double[] newDiagonal) =>
        Cholesky.LogDeterminant(
            Gram(items.Length, Features.Columns, (i, k) => Features[items[i], k]),
            [.. Enumerable.Range(0, items.Length)],
            newDiagonal
        );

    /// <summary>ΦᵀΦ has the same eigenvalues but for zeros.</summary>
    public override double[]? EigenvalueCeilings() =>
        Math.Min(Size, Features.Columns) > SpectrumLimit ? null
        : Size <= Features.Columns ? CeilingsOf(Gram(Size, Features.Columns, (item, k) => Features[item, k]))
        : CeilingsOf(Gram(Features.Columns, Size, (k, item) => Features[item, k]));

    private static double[] DiagonalOf(Matrix features)
    {
        Require.FiniteEntries(features, "feature matrix");
        return features.Data.Length > 0
            ?
            [
                .. Enumerable
                    .Range(0, features.Rows)
                    .Select(i => Require.Representable(Vectors.Dot(features.Row(i), features.Row(i)))),
            ]
            : throw new InvalidProblemException("The feature matrix is empty. Give at least one item and one feature.");
    }

    private static Matrix Gram(int size, int length, Func<int, int, double> entry)
    {
        Memory.RequireMatrices(2, size);
        return Definiteness.Gram(size, length, entry);
    }
}
