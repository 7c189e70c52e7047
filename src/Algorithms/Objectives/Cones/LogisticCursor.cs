namespace BiGreedy;

/// <summary>Keeps every sample's margin, so that a value or a move is one pass over the samples.</summary>
internal sealed class LogisticCursor : Cursor
{
    private readonly LogisticObjective objective;
    private readonly double[] margins;
    private readonly LogisticSlice slice;

    public LogisticCursor(LogisticObjective objective, ReadOnlySpan<double> x)
        : base(x)
    {
        this.objective = objective;
        margins = objective.Margins(x);
        slice = new LogisticSlice(objective, margins);
    }

    public override Slice SliceAt(int coordinate) => slice.Along(coordinate, Point[coordinate]);

    protected override void OnMove(int coordinate, double z) => Vectors.AddScaled(z - Point[coordinate], objective.SignedFeatures.Row(coordinate), margins);
}

/// <summary>A slice that may have several peaks. A ceiling on its curvature lets a search prove which is highest.</summary>
internal sealed class LogisticSlice(LogisticObjective objective, double[] margins) : Slice
{
    public const double PeakTolerance = 1e-14;
    private const int MaxDepth = 80;

    private int coordinate;
    private double origin;
    private Probe best;

    internal override SliceShape Shape => objective.CurvatureCeiling(objective.Box[coordinate]) <= 0 ? SliceShape.Concave : SliceShape.General;

    public LogisticSlice Along(int next, double position)
    {
        (coordinate, origin) = (next, position);
        return this;
    }

    public override double Value(double z) => At(z).Value;

    public override double Derivative(double z) => At(z).Slope;

    public override double Peak(double lower, double upper)
    {
        (Probe left, Probe right) = (At(lower), At(upper));
        best = right.Value > left.Value ? right : left;
        Search(left, right, 0);
        return best.Z;
    }

    private Probe At(double z)
    {
        (double loss, double lossSlope) = LogisticLoss.Mean(margins, objective.SignedFeatures.Row(coordinate), z - origin);
        (double penalty, double penaltySlope) = objective.Penalty(z);
        return new Probe(z, penalty - loss, penaltySlope - lossSlope);
    }

    private void Search(Probe left, Probe right, int depth)
    {
        var range = new Interval(left.Z, right.Z);
        double curvature = Math.Max(0, objective.CurvatureCeiling(range));

        // The slice lies under the parabola drawn from either end, so under the point where the two cross.
        double closing = left.Slope - right.Slope + (curvature * range.Width);
        double crossing = Math.Clamp((right.Value + QuadraticSlice.Gain(-range.Width, right.Slope, curvature) - left.Value) / closing, 0, range.Width);
        double ceiling = left.Value + QuadraticSlice.Gain(crossing, left.Slope, curvature);
        if (!(closing > 0) || depth == MaxDepth || ceiling <= best.Value + (PeakTolerance * (1 + Math.Abs(best.Value))))
        {
            return;
        }

        double share = left.Slope > 0 && right.Slope < 0 ? Math.Clamp(left.Slope / (left.Slope - right.Slope), 0.1, 0.9) : 0.5;
        Probe middle = At(range.At(share));
        if (middle.Z > left.Z && middle.Z < right.Z)
        {
            best = middle.Value > best.Value ? middle : best;
            bool rises = middle.Slope > 0;
            Search(rises ? middle : left, rises ? right : middle, depth + 1);
            Search(rises ? left : middle, rises ? middle : right, depth + 1);
        }
    }

    private readonly record struct Probe(double Z, double Value, double Slope);
}
