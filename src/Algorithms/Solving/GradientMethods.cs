namespace BiGreedy;

/// <summary>The first-order baselines.</summary>
internal static class GradientMethods
{
    /// <summary>As in the experiments of Bian and others.</summary>
    private const int FrankWolfeSteps = 100;

    private const int GradientSteps = 1000;

    /// <summary>After so many, a step is below the precision of the first.</summary>
    private const int MaxHalvings = 60;

    /// <summary>Keeps a step finite where the gradient vanishes.</summary>
    private const double LongestStep = 1e100;

    /// <summary>
    /// Shrunken Frank-Wolfe (Bian, Levy, Krause and Buhmann, 2017): K times, add 1/K of the room left along each rising
    /// coordinate.
    /// </summary>
    public static Candidate FrankWolfe(SolveContext context)
    {
        Objective objective = context.Objective;
        int steps = context.Options.Iterations ?? FrankWolfeSteps;
        var walker = new Walker(objective, context.Box, Candidate.At(objective, context.Box.Lower), context.Allow());
        for (int step = 0; step < steps && !walker.Budget.IsSpent; step++)
        {
            // The method needs no values, so few are made for a report, and none that would count as a query.
            bool showsValue = context.Progress is not null && objective is IMeasured && int.IsPow2(step);
            context.Report(
                "frank-wolfe",
                (double)step / steps,
                showsValue ? objective.Value(walker.Cursor.Point) : null
            );
            double[] vertex = context.Region.MaximizeLinear(walker.Gradient());
            double[] x = walker.Cursor.Point.ToArray();
            foreach (int i in walker.Free)
            {
                double room = Math.Max(0, vertex[i] - x[i]);
                x[i] = context.Box[i].Clamp(x[i] + (room / steps));
            }

            walker.MoveTo(x, double.NaN);
        }

        // A single step goes all the way to a vertex, where a singular kernel has no finite value.
        Candidate last = walker.Snapshot();
        return double.IsFinite(last.Value) ? last : Candidate.At(objective, context.Box.Lower);
    }

    /// <summary>The start is random because the centre of a cut is a stationary point.</summary>
    public static Candidate ProjectedGradient(SolveContext context)
    {
        Objective objective = context.Objective;
        int steps = context.Options.Iterations ?? GradientSteps;
        var walker = new Walker(
            objective,
            context.Box,
            Candidate.At(objective, context.Box.RandomPoint(Seeds.Stream(context.Options.Seed, "start"))),
            context.Allow()
        );
        double length = double.PositiveInfinity;
        for (int step = 0; step < steps && length > 0 && !walker.Budget.IsSpent; step++)
        {
            context.Report("projected gradient", (double)step / steps, walker.Value);
            double[] gradient = walker.Gradient();
            length = Backtrack(
                walker,
                gradient,
                step == 0 ? FirstStep(context.Box, gradient) : Math.Min(2 * length, LongestStep)
            );
        }

        return walker.Snapshot();
    }

    /// <summary>A step length that takes the steepest coordinate across its range.</summary>
    private static double FirstStep(Box box, double[] gradient) =>
        1
        / Math.Max(
            1 / LongestStep,
            Enumerable.Range(0, box.Dimension).Max(i => box[i].Width > 0 ? Math.Abs(gradient[i]) / box[i].Width : 0)
        );

    /// <summary>Halves a projected step until it gains, takes it and returns its length; 0 if none does.</summary>
    private static double Backtrack(Walker walker, double[] direction, double length)
    {
        double[] trial = new double[direction.Length];
        for (
            int halving = 0;
            halving < MaxHalvings && !walker.Budget.IsSpent && Array.TrueForAll(direction, double.IsFinite);
            halving++, length /= 2
        )
        {
            for (int i = 0; i < trial.Length; i++)
            {
                trial[i] = walker.Box[i].Clamp(walker.Cursor.Point[i] + (length * direction[i]));
            }

            if (walker.Cursor.Point.SequenceEqual(trial))
            {
                break;
            }

            double value = walker.Evaluate(trial);
            if (value > walker.Value + (Walker.Fine * walker.Scale))
            {
                walker.MoveTo(trial, value);
                return length;
            }
        }

        return 0;
    }
}
