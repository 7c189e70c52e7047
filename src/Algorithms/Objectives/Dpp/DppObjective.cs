namespace BiGreedy;

/// <summary>
/// MAP inference for a determinantal point process through the softmax extension log det(diag(x)(L − I) + I) + λ‖x‖².
/// At a vertex the first term is the log-determinant of the chosen items.
/// </summary>
public sealed class DppObjective : Objective
{
    internal DppObjective(DppKernel kernel, double regularizer, int? size)
        : base(Box.Unit(kernel.Size))
    {
        if (size < 1 || size > Dimension)
        {
            throw new InvalidProblemException($"The size is {size}, but there are {Dimension} items, so the rank is at most that. Give a size from 1 to {Dimension}.");
        }

        (Kernel, Regularizer, Size) = (kernel, Require.Finite(regularizer, "regularizer"), size);
        Require.Representable(Math.Abs(regularizer) * Dimension);
    }

    /// <summary>The number of items to choose, or null for any number.</summary>
    public int? Size { get; }

    /// <inheritdoc/>
    public override Submodularity Submodularity => Regularizer > 0 ? Submodularity.Submodular : Submodularity.DiminishingReturns;

    /// <inheritdoc/>
    public override bool HasExactSlices => true;

    internal DppKernel Kernel { get; }

    internal double Regularizer { get; }

    internal override UpperCorner UpperCorner => Kernel.Conditioning.UpperCorner;

    internal override Objective SetFunction => Regularizer == 0 ? this : new DppObjective(Kernel, 0, Size);

    internal override WorkRates Rates
    {
        get
        {
            double move = 200 + (Dimension * (12 + (0.03 * Dimension)));
            return new(Slice: Regularizer == 0 ? 25 : 70, Move: move, Value: 3000 + (0.5 * Dimension * move));
        }
    }

    /// <summary>Creates the objective from a positive semidefinite kernel. Faults as small as rounding to six digits are accepted.</summary>
    /// <param name="kernel">L.</param>
    /// <param name="size">The number of items to choose, or null for any number.</param>
    /// <param name="scale">A factor on L. A larger one favours larger sets.</param>
    /// <param name="regularizer">λ.</param>
    public static DppObjective FromKernel(double[,] kernel, int? size = null, double scale = 1, double regularizer = 0) =>
        new(new DenseKernel(Matrix.CopyOf(kernel), scale), regularizer, size);

    /// <summary>Creates the objective whose kernel is the inner products of feature vectors.</summary>
    /// <param name="features">One item in each row.</param>
    /// <param name="size">The number of items to choose, or null for any number. With a size, the kernel is never formed.</param>
    /// <param name="scale">A factor on L. A larger one favours larger sets.</param>
    /// <param name="regularizer">λ.</param>
    public static DppObjective FromFeatures(double[,] features, int? size = null, double scale = 1, double regularizer = 0) =>
        new(new FeatureKernel(Matrix.CopyOf(features), scale), regularizer, size);

    /// <summary>F(x), which is −∞ where the items at 1 are linearly dependent.</summary>
    public override double Value(ReadOnlySpan<double> x)
    {
        RequirePoint(x);

        // det(diag(x)(L − I) + I) = Πxᵢ · det(L + diag((1 − x)/x)) on the support of x, a symmetric matrix.
        List<int> support = [];
        List<double> diagonal = [];
        double value = Regularizer * Vectors.Dot(x, x);
        for (int i = 0; i < x.Length; i++)
        {
            if (x[i] > 1e-200)
            {
                support.Add(i);
                diagonal.Add(Kernel.Diagonal[i] + ((1 - x[i]) / x[i]));
                value += Math.Log(x[i]);
            }
        }

        return value + Kernel.LogDeterminant([.. support], [.. diagonal]);
    }

    /// <inheritdoc/>
    public override Cursor CreateCursor(ReadOnlySpan<double> x) => new DppCursor(this, x);

    internal override (Cursor Lower, Cursor Upper) CreateSweepCursors(int[] order, Budget budget) =>
        (DppSweepCursor.AtEmptySet(this, order, budget), DppSweepCursor.AtFullSet(this, order, budget));

    /// <summary>Items at 0 play no part, and those at 1 are eliminated first, so only the fractional ones need an inverse.</summary>
    internal override double[] RoundToVertex(ReadOnlySpan<double> x, int threads)
    {
        double[] vertex = x.ToArray();
        int[] items = [.. Enumerable.Range(0, Dimension).Where(i => vertex[i] > 0).OrderBy(i => vertex[i] < 1)];
        var tableau = new KernelTableau(Kernel, items, threads);
        for (int place = 0; place < items.Length; place++)
        {
            tableau.Set(place, 1 - x[items[place]], x[items[place]], retire: x[items[place]] == 1);
        }

        for (int place = x.Count(1); place < items.Length; place++)
        {
            (double without, double with) = tableau.Factors(place);
            double end = vertex[items[place]] = with > without ? 1 : 0;
            tableau.Set(place, 1 - end, end, retire: true);
        }

        if (UpperCorner == UpperCorner.Infinite)
        {
            DropDependentItems(vertex, threads);
        }

        return vertex;
    }

    internal override bool PeaksAtEnd(int coordinate) => Regularizer == 0;

    /// <summary>Hadamard's inequality: no item adds more than it does alone.</summary>
    internal override double Ceiling()
    {
        var slice = new DppSlice(Regularizer);
        return Size is null && Regularizer != 0 ? Kernel.Diagonal.Sum(entry => slice.Set(1, entry).Ceiling(0, 1)) : BestSetOf(Kernel.Diagonal);
    }

    /// <summary>By interlacing, a set's eigenvalues are at most the kernel's largest ones.</summary>
    internal double SpectralCeiling() =>
        (Size is not null || Regularizer == 0) && Kernel.EigenvalueCeilings() is { } eigenvalues ? BestSetOf(eigenvalues) : double.PositiveInfinity;

    /// <summary>An optimal set has no pivot below 1, so the largest diagonal entry limits its conditioning too.</summary>
    internal override double RoundingError(Box box) =>
        4 * MachineEpsilon * Dimension * (Math.Min(1 / Kernel.Conditioning.EigenvalueFloor, Math.Max(1e3, Kernel.Diagonal.Max() * Math.Exp(Math.Clamp(Regularizer, 0, 40)))) + Math.Abs(Regularizer));

    /// <summary>The noise in a large rounded kernel can make a dependent item look worth taking beside fractional ones.</summary>
    private void DropDependentItems(double[] vertex, int threads)
    {
        int[] items = [.. Enumerable.Range(0, Dimension).Where(i => vertex[i] == 1)];
        var tableau = new KernelTableau(Kernel, items, threads);
        for (int place = 0; place < items.Length; place++)
        {
            double end = vertex[items[place]] = tableau.Factors(place).With > 0 ? 1 : 0;
            tableau.Set(place, 1 - end, end, retire: true);
        }
    }

    private double BestSetOf(double[] factors)
    {
        IEnumerable<double> gains = factors.OrderDescending().Select(factor => Math.Log(Math.Max(0, factor)) + Regularizer);
        return Size is { } size ? gains.Take(size).Sum() : gains.Take(Kernel.MaxRank).Where(gain => gain > 0).Sum();
    }
}
