namespace BiGreedy;

/// <summary>The cursor of an objective that has only a value function.</summary>
internal sealed class QueryCursor(Objective objective, ReadOnlySpan<double> x) : Cursor(x)
{
    private readonly QuerySlice slice = new(objective, x.ToArray());

    public override Slice SliceAt(int coordinate) => slice.Along(coordinate, Point[coordinate]);

    protected override void OnMove(int coordinate, double z) => slice.Along(coordinate, z);
}

/// <summary>A slice that calls the objective for every value.</summary>
internal sealed class QuerySlice(Objective objective, double[] probe) : Slice
{
    public const int QueriesPerPeak = ScanIntervals + GoldenSteps + 6;
    private const int ScanIntervals = 16;
    private const int GoldenSteps = 34;

    private int coordinate;
    private double home = probe[0];

    public QuerySlice Along(int next, double position)
    {
        probe[coordinate] = home;
        (coordinate, home) = (next, position);
        return this;
    }

    public override double Value(double z)
    {
        probe[coordinate] = z;
        return UserValue.Checked(objective.Value(probe), probe);
    }

    public override double Derivative(double z)
    {
        probe[coordinate] = z;
        return objective.Partial(probe, coordinate) ?? FiniteDifference.Slope(this, z, objective.Box[coordinate]);
    }

    /// <summary>A coarse scan, refined around its best point. It can miss a narrow peak, so no bound rests on it.</summary>
    public override double Peak(double lower, double upper)
    {
        var range = new Interval(lower, upper);
        (double best, double highest) = (lower, Value(lower));
        for (int k = 1; k <= ScanIntervals; k++)
        {
            double z = range.At((double)k / ScanIntervals);
            double value = Value(z);
            (best, highest) = value > highest ? (z, value) : (best, highest);
        }

        double step = range.Width / ScanIntervals;
        double refined = range.Clamp(LineSearch.GoldenPeak(new ValueOf(this), range.Clamp(best - step), range.Clamp(best + step), GoldenSteps));
        return Value(refined) > highest ? refined : best;
    }

    internal override double Ceiling(double lower, double upper) => double.PositiveInfinity;
}
