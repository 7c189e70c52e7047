using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// MAP inference for a determinantal point process through the softmax extension log det(diag(x)(L − I) + I) + λ‖x‖².
/// At a vertex the first term is the log-determinant of the chosen items.
/// </summary>
public sealed class DppObjective
    : Objective,
        IMeasured,
        IConstrained,
        IPlanner,
        IPeaksAtEnds,
        IHasSweepCursors,
        IHasGreedy,
        IChoosesSet,
        IDoubtsUpperCorner,
        IDescribed,
        IAdvises
{
    /// <summary>An item with less than this is left out, which changes no digit and keeps (1 − x)/x finite.</summary>
    private const double LeastShare = 1e-200;

    /// <summary>Roundings in one item's pivot, with room to spare.</summary>
    private const double RoundingsPerPivot = 4;

    /// <summary>No set is taken to be better conditioned than this.</summary>
    private const double LeastConditioning = 1e3;

    /// <summary>A regulariser above this leaves no digit to prove anything with, and must not overflow.</summary>
    private const double LargestRegularizer = 40;

    /// <summary>A unit diagonal that was printed with six digits may reach this.</summary>
    private const double RoundedOne = 1 + 1e-5;

    private readonly Region region;

    internal DppObjective(DppKernel kernel, double regularizer, int? size)
        : base(Box.Unit(kernel.Size))
    {
        if (size < 1 || size > Dimension)
        {
            throw new InvalidProblemException(
                $"The size is {size}, but there are {Dimension} items, so the rank is at most that. "
                    + $"Give a size from 1 to {Dimension}."
            );
        }

        (Kernel, Regularizer) = (kernel, Require.Finite(regularizer, "regularizer"));
        region = size is { } count ? Region.OfSize(Dimension, count) : Region.Of(Box);
        Require.Representable(Math.Abs(regularizer) * Dimension);
    }

    /// <summary>The number of items to choose, or null for any number.</summary>
    public int? Size => region.Size;

    /// <inheritdoc/>
    public override Submodularity Submodularity =>
        Regularizer > 0 ? Submodularity.Submodular : Submodularity.DiminishingReturns;

    /// <inheritdoc/>
    public override bool HasExactSlices => true;

    internal DppKernel Kernel { get; }

    internal double Regularizer { get; }

    Region IConstrained.Region => region;

    Objective IConstrained.Plain => this;

    UpperCorner IDoubtsUpperCorner.UpperCorner => Kernel.Conditioning.UpperCorner;

    WorkRates IMeasured.Rates
    {
        get
        {
            double move = 200 + (Dimension * (12 + (0.03 * Dimension)));
            return new(Slice: Regularizer == 0 ? 25 : 70, Move: move, Value: 3000 + (0.5 * Dimension * move));
        }
    }

    /// <summary>
    /// Creates the objective from a positive semidefinite kernel. Faults as small as its rounding are accepted.
    /// </summary>
    /// <param name="kernel">L.</param>
    /// <param name="size">The number of items to choose, or null for any number.</param>
    /// <param name="scale">A factor on L. A larger one favours larger sets.</param>
    /// <param name="regularizer">λ.</param>
    public static DppObjective FromKernel(
        double[,] kernel,
        int? size = null,
        double scale = 1,
        double regularizer = 0
    ) => new(new DenseKernel(Matrix.CopyOf(kernel), scale), regularizer, size);

    /// <summary>Creates the objective from a kernel in any form of matrix.</summary>
    [OverloadResolutionPriority(-1)]
    public static DppObjective FromKernel(
        MatrixInput kernel,
        int? size = null,
        double scale = 1,
        double regularizer = 0
    ) => new(new DenseKernel(MatrixInput.Copy(kernel), scale), regularizer, size);

    /// <summary>Creates the objective whose kernel is the inner products of feature vectors.</summary>
    /// <param name="features">One item in each row.</param>
    /// <param name="size">
    /// The number of items to choose, or null for any number. With a size, the kernel is never formed.
    /// </param>
    /// <param name="scale">A factor on L. A larger one favours larger sets.</param>
    /// <param name="regularizer">λ.</param>
    public static DppObjective FromFeatures(
        double[,] features,
        int? size = null,
        double scale = 1,
        double regularizer = 0
    ) => new(new FeatureKernel(Matrix.CopyOf(features), scale), regularizer, size);

    /// <summary>Creates the objective from features in any form of matrix, such as float embeddings.</summary>
    [OverloadResolutionPriority(-1)]
    public static DppObjective FromFeatures(
        MatrixInput features,
        int? size = null,
        double scale = 1,
        double regularizer = 0
    ) => new(new FeatureKernel(MatrixInput.Copy(features), scale), regularizer, size);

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
            if (x[i] > LeastShare)
            {
                support.Add(i);
                diagonal.Add(Kernel.Diagonal[i] + ((1 - x[i]) / x[i]));
                value += Math.Log(x[i]);
            }
        }

        return value + Kernel.LogDeterminant([.. support], [.. diagonal]);
    }

    /// <inheritdoc/>
    public override Cursor CreateCursor(ReadOnlySpan<double> x) => new DppCursor(this, Checked(x));

    /// <summary>The vertex that a point rounds to, and F there.</summary>
    internal Candidate AtRoundedVertex(Candidate point, int threads) =>
        Box.IsVertex(point.X) ? point : Candidate.At(this, DppRounding.ToVertex(Kernel, point.X, threads));

    /// <summary>
    /// Whether a region holds only sets, or is the whole box. Any other is left to the general methods.
    /// </summary>
    internal bool IsOverSetsOrAll(Region within) => within.IsWhole || (within.IsBox && within.Box == Box);

    /// <summary>Otherwise a regulariser may put the optimum inside the box.</summary>
    internal bool OptimumIsASet(Region within) => within.IsWhole || Regularizer == 0;

    /// <summary>
    /// An optimal set has no pivot below 1, so the largest diagonal entry limits its conditioning too.
    /// </summary>
    internal Accuracy AccuracyAt(double eigenvalueFloor)
    {
        double ofOptimalSets = Math.Max(
            LeastConditioning,
            Kernel.Diagonal.Max() * Math.Exp(Math.Clamp(Regularizer, 0, LargestRegularizer))
        );
        double conditioning = Math.Min(1 / eigenvalueFloor, ofOptimalSets);
        return new Accuracy(RoundingsPerPivot * Precision.Epsilon * Dimension * (conditioning + Math.Abs(Regularizer)))
        {
            Unit = Accuracy.Nat,
        };
    }

    Accuracy IMeasured.AccuracyIn(Box box) => AccuracyAt(Kernel.Conditioning.EigenvalueFloor);

    Plan IPlanner.CreatePlan(Region within, Budget budget) => DppPlan.For(this, within, budget);

    bool IPeaksAtEnds.PeaksAtEnd(int coordinate) => Regularizer == 0;

    (Cursor Lower, Cursor Upper) IHasSweepCursors.CreateSweepCursors(int[] order, Budget budget) =>
        (DppSweepCursor.AtEmptySet(this, order, budget), DppSweepCursor.AtFullSet(this, order, budget));

    Candidate IHasGreedy.Greedy(Region within, Budget budget) =>
        IsOverSetsOrAll(within)
            ? CholeskyGreedy.Run(this, new SetRegion(within), budget)
            : RegionGreedy.Run(this, within, budget);

    /// <summary>A set's own value is its log-determinant, without the regulariser.</summary>
    Candidate IChoosesSet.RoundToSet(Candidate point, int threads)
    {
        Candidate vertex = AtRoundedVertex(point, threads);
        return vertex with { Value = vertex.Value - (Regularizer * vertex.X.Sum()) };
    }

    ObjectiveData IDescribed.Describe() =>
        new(
            "dpp",
            Kernel is FeatureKernel kernel ? ("features", kernel.Features) : ("kernel", Kernel.Dense),
            ("size", (double?)Size),
            ("regularizer", Regularizer)
        );

    IEnumerable<string> IAdvises.Advise(IReadOnlyList<double> x, Region within, Wording wording)
    {
        if (Regularizer <= 0 && Kernel.Diagonal.Max() <= RoundedOne && within.Contains(Box.Lower))
        {
            yield return "No diagonal entry of the kernel is above 1, as in a similarity matrix, "
                + "so no item raises the determinant and the empty set is an optimum. "
                + $"Use {wording.Option("scale")} with a factor above 1 to reward each item, "
                + $"or {wording.Option("size")} to choose that many items.";
        }
    }
}
