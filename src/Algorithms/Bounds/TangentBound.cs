namespace BiGreedy;

/// <summary>A concave function that is nowhere below an objective.</summary>
/// <param name="Function">The function, less <paramref name="Lift"/>.</param>
/// <param name="Curvatures">A diagonal that its Hessian is nowhere above.</param>
/// <param name="Lift">A constant to add.</param>
internal sealed record ConcaveCover(Objective Function, double[] Curvatures, double Lift = 0);

/// <summary>Climbs an objective's concave cover, if it has one, and bounds it by its tangent there. It needs no submodularity.</summary>
internal sealed class TangentBound(Objective objective) : IProver
{
    private ConcaveCover? cover;
    private Candidate? top;

    public bool IsFinished { get; private set; }

    public Outlook Outlook => Outlook.Fair;

    public Finding Run(Candidate best, Budget budget)
    {
        if ((cover ??= objective.FindConcaveCover()) is not (Objective concave, double[] curvatures, double lift))
        {
            IsFinished = true;
            return new Finding(best, double.PositiveInfinity);
        }

        Box box = concave.Box;
        top = new BoxSearch(concave, box).Polish(top ?? Candidate.At(concave, [.. Enumerable.Range(0, box.Dimension).Select(i => box[i].Clamp(0))]), budget);
        IsFinished = !budget.IsSpent;
        Cursor cursor = concave.CreateCursor(top.X);
        double bound = top.Value + lift;
        for (int i = 0; i < box.Dimension; i++)
        {
            double slope = cursor.SliceAt(i).Derivative(top.X[i]);
            bound += QuadraticSlice.Gain(QuadraticSlice.Peak(top.X[i], slope, curvatures[i], box[i]) - top.X[i], slope, curvatures[i]);
        }

        return new Finding(best, new GapTest(objective).Safe(bound));
    }
}
