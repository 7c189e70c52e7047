namespace BiGreedy;

/// <summary>Coordinate ascent as an algorithm of its own, with a new order for each epoch unless the order is natural.</summary>
internal static class CoordinateAscent
{
    public static Candidate Epochs(SolveContext context, ReadOnlySpan<double> start, int epochs)
    {
        var walker = new Walker(context.Objective, context.Objective.Box, Candidate.At(context.Objective, start), context.Allow());
        for (int epoch = 0; epoch < epochs && !walker.Budget.IsSpent; epoch++)
        {
            context.Report("coordinate ascent", null, walker.Value);
            if (walker.Pass(context.Order("epoch", epoch), 0) <= 10 * Walker.Fine * walker.Scale)
            {
                break;
            }
        }

        return walker.Snapshot();
    }
}
