namespace BiGreedy.Harness;

/// <summary>Collects a trial's improvements, in the order of time, and thins them to a few for each doubling.</summary>
internal sealed class Curve
{
    /// <summary>An improvement is then dated at most a tenth later than it was made, and never earlier.</summary>
    private const double StepsPerDecade = 24;

    private readonly List<CurvePoint> points = [];

    public void Add(CurvePoint point)
    {
        if (points is not [.., CurvePoint last])
        {
            points.Add(point);
            return;
        }

        bool lowersBound = point.Bound < (last.Bound ?? double.PositiveInfinity);
        if (point.Value <= last.Value && !lowersBound)
        {
            return;
        }

        if (Step(point.Seconds) == Step(last.Seconds) && Step(point.Queries ?? 0) == Step(last.Queries ?? 0))
        {
            points.RemoveAt(points.Count - 1);
        }

        points.Add(
            point with
            {
                Value = Math.Max(point.Value, last.Value),
                Bound = lowersBound ? point.Bound : last.Bound,
            }
        );
    }

    /// <summary>
    /// The points up to the answer, or null for none. A bound on the way may hold only for limits that stood in for
    /// missing ones, so it is kept where the final bound implies it.
    /// </summary>
    public List<CurvePoint>? Before(Answer answer) =>
        points.Count == 0
            ? null
            : points.ConvertAll(point =>
                point with
                {
                    Seconds = Math.Min(point.Seconds, answer.Elapsed.TotalSeconds),
                    Bound = point.Bound >= answer.UpperBound ? point.Bound : null,
                }
            );

    private static double Step(double amount) => Math.Floor(StepsPerDecade * Math.Log10(amount));
}
