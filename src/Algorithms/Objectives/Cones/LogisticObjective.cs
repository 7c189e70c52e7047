namespace BiGreedy;

/// <summary>
/// −(mean logistic loss) − λ·Σ γwᵢ²/(1 + γwᵢ²) + μ‖w‖², over the weights w.
/// It is submodular in the orthant of the features' signs, which is found from the data.
/// </summary>
public sealed class LogisticObjective : Objective
{
    internal const double DefaultLambda = 0.01;
    internal const double DefaultGamma = 1;
    internal const double DefaultLimit = 5;

    /// <summary>Creates the objective.</summary>
    /// <param name="features">One sample in each row.</param>
    /// <param name="labels">Whether each sample is of the positive class.</param>
    /// <param name="box">The range of the weights.</param>
    /// <param name="lambda">λ, the weight of the non-convex regulariser.</param>
    /// <param name="gamma">γ, its sharpness.</param>
    /// <param name="regularizer">μ. A negative value is the usual ridge penalty.</param>
    public LogisticObjective(double[,] features, ReadOnlySpan<bool> labels, Box box, double lambda = DefaultLambda, double gamma = DefaultGamma, double regularizer = 0)
        : this(Matrix.CopyOf(features), labels, box, lambda, gamma, regularizer)
    {
    }

    internal LogisticObjective(Matrix features, ReadOnlySpan<bool> labels, Box box, double lambda, double gamma, double regularizer)
        : base(box)
    {
        if (features.Rows != labels.Length || features.Columns != Dimension || labels.IsEmpty)
        {
            throw new InvalidProblemException($"There are {features.Rows} samples of {features.Columns} features, {labels.Length} labels and {Dimension} weights. Give one label for each sample and one interval for each feature.");
        }

        Require.FiniteEntries(features, "feature matrix");
        (Lambda, Gamma, Regularizer) = (Require.NonNegative(lambda, "lambda"), Require.NonNegative(gamma, "gamma"), Require.Finite(regularizer, "regularizer"));
        bool[] positive = Labels = labels.ToArray();
        SignedFeatures = Matrix.Build(Dimension, features.Rows, (i, sample) => positive[sample] ? features[sample, i] : -features[sample, i]);
        Require.Representable(Magnitude(box));
        (Flips, Violation) = FindOrthant(features);
        Submodularity = Violation is not null ? Submodularity.Violated
            : Enumerable.Range(0, Dimension).All(i => CurvatureCeiling(box[i]) <= 0) ? Submodularity.DiminishingReturns
            : Submodularity.Submodular;
    }

    /// <inheritdoc/>
    public override Submodularity Submodularity { get; }

    /// <inheritdoc/>
    public override bool HasExactSlices => true;

    /// <summary>Label times feature, with one feature in each row.</summary>
    internal Matrix SignedFeatures { get; }

    internal bool[] Labels { get; }

    internal Matrix Features => Matrix.Build(Labels.Length, Dimension, (sample, i) => Labels[sample] ? SignedFeatures[i, sample] : 0 - SignedFeatures[i, sample]);

    internal double Lambda { get; }

    internal double Gamma { get; }

    internal double Regularizer { get; }

    internal override bool[]? Flips { get; }

    internal override Violation? Violation { get; }

    internal override WorkRates Rates => new(Slice: 1000 + (120.0 * Labels.Length), Move: 10 + (0.3 * Labels.Length), Value: Labels.Length * (6 + (0.3 * Dimension)));

    /// <inheritdoc/>
    public override double Value(ReadOnlySpan<double> x)
    {
        RequirePoint(x);
        double value = -LogisticLoss.Mean(Margins(x), SignedFeatures.Row(0), 0).Loss;
        foreach (double weight in x)
        {
            value += Penalty(weight).Value;
        }

        return value;
    }

    /// <inheritdoc/>
    public override Cursor CreateCursor(ReadOnlySpan<double> x) => new LogisticCursor(this, x);

    internal double[] Margins(ReadOnlySpan<double> x)
    {
        double[] margins = new double[Labels.Length];
        Vectors.AddRows(x, SignedFeatures, 0, margins);
        return margins;
    }

    /// <summary>One weight's share of the two regularisers.</summary>
    internal (double Value, double Slope) Penalty(double w)
    {
        double damping = 1 / (1 + (Gamma * w * w));
        return (w * w * (Regularizer - (Lambda * Gamma * damping)), 2 * w * (Regularizer - (Lambda * Gamma * damping * damping)));
    }

    /// <summary>A bound on a slice's second derivative. The loss only lowers it, and the regulariser's is highest at γw² = 1.</summary>
    internal double CurvatureCeiling(Interval range)
    {
        double nearest = Math.Abs(range.Clamp(0));
        double s = Math.Clamp(1, Gamma * nearest * nearest, Gamma * range.Magnitude * range.Magnitude);
        return (2 * Regularizer) + (2 * Lambda * Gamma * ((3 * s) - 1) / ((1 + s) * (1 + s) * (1 + s)));
    }

    internal override double Ceiling() => Enumerable.Range(0, Dimension).Sum(i => Math.Max(0, Regularizer) * Box[i].Magnitude * Box[i].Magnitude);

    /// <summary>The loss with its ridge, if that is one: the other terms are at most 0, or at most their ceiling.</summary>
    internal override ConcaveCover FindConcaveCover() => new(
        new LogisticObjective(Features, Labels, Box, 0, 0, Math.Min(0, Regularizer)),
        [.. Enumerable.Repeat(2 * Math.Min(0, Regularizer), Dimension)],
        Ceiling());

    internal override double RoundingError(Box box) => (64 * MachineEpsilon * Magnitude(box)) + (Dimension * LogisticSlice.PeakTolerance);

    private double Magnitude(Box box) => Enumerable.Range(0, Dimension).Sum(i =>
        1 + Lambda + (box[i].Magnitude * ((Math.Abs(Regularizer) * box[i].Magnitude) + SignedFeatures.Row(i).ToArray().Average(Math.Abs))));

    // The Hessian is −Σ σ′·z·zᵀ, so within each sample the flipped features must share one sign.
    private static (bool[]? Flips, Violation? Violation) FindOrthant(Matrix features)
    {
        var colouring = new SignColouring(features.Columns);
        for (int sample = 0; sample < features.Rows; sample++)
        {
            ReadOnlySpan<double> row = features.Row(sample);
            for (int i = 0, first = -1; i < row.Length; i++)
            {
                first = first < 0 && row[i] != 0 ? i : first;
                if (row[i] != 0 && !colouring.Demand(first, i, opposite: (row[i] < 0) != (row[first] < 0)))
                {
                    return (null, new Violation(sample, i, row[i], "breaks the pattern of signs in the samples before it (shifting each feature to one sign mends that)"));
                }
            }
        }

        return (colouring.Flips(), null);
    }
}
