namespace BiGreedy;

/// <summary>Keeps the gradient Hx + h current: a slice is O(1) and a move costs one row.</summary>
internal sealed class QuadraticCursor(QuadraticObjective objective, ReadOnlySpan<double> x) : Cursor(x)
{
    private readonly Hessian hessian = objective.Hessian;
    private readonly double[] diagonal = objective.Hessian.Diagonal;
    private readonly double[] gradient = objective.Gradient(x);
    private readonly QuadraticSlice slice = new();

    public override Slice SliceAt(int coordinate) => slice.Set(Point[coordinate], gradient[coordinate], diagonal[coordinate]);

    internal override double Gain(int coordinate, double z) => QuadraticSlice.Gain(z - Point[coordinate], gradient[coordinate], diagonal[coordinate]);

    internal override (double Z, double Gain) BestMove(int coordinate, Interval range)
    {
        (double origin, double slope, double curvature) = (Point[coordinate], gradient[coordinate], diagonal[coordinate]);
        double peak = QuadraticSlice.Peak(origin, slope, curvature, range);
        return (peak, QuadraticSlice.Gain(peak - origin, slope, curvature));
    }

    protected override void OnMove(int coordinate, double z) => hessian.AddRow(coordinate, z - Point[coordinate], gradient);
}

/// <summary>Works out each slope when it is asked for. A sweep asks once, so it reads the matrix once and needs no starting gradient.</summary>
internal sealed class QuadraticSweepCursor(QuadraticObjective objective, ReadOnlySpan<double> x) : Cursor(x)
{
    private readonly QuadraticSlice slice = new();

    public override Slice SliceAt(int coordinate) =>
        slice.Set(Point[coordinate], objective.Linear[coordinate] + objective.Hessian.RowDot(coordinate, Point), objective.Hessian.Diagonal[coordinate]);

    protected override void OnMove(int coordinate, double z)
    {
    }
}
