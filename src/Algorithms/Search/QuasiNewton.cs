namespace BiGreedy;

/// <summary>Projected limited-memory BFGS on the coordinates that are not pressed against a face of the box.</summary>
internal static class QuasiNewton
{
    private const int History = 10;
    private const int MaxSteps = 500;

    public static void Climb(Walker walker)
    {
        List<(double[] Step, double[] Change)> history = [];
        double[] x = walker.Snapshot().X;
        double[] gradient = walker.Gradient();
        for (int step = 0; step < MaxSteps && walker.Budget.Spend(4.0 * History * x.Length); step++)
        {
            bool[] pressed = [.. x.Select((z, i) => gradient[i] > 0 ? z == walker.Box.Upper[i] : z == walker.Box.Lower[i])];
            if (GradientMethods.Backtrack(walker, Direction(gradient, pressed, history), history.Count > 0 ? 1 : GradientMethods.FirstStep(walker.Box, gradient)) == 0)
            {
                return;
            }

            double[] nextX = walker.Cursor.Point.ToArray();
            double[] nextGradient = walker.Gradient();
            history.Add(([.. nextX.Zip(x, (after, before) => after - before)], [.. gradient.Zip(nextGradient, (before, after) => before - after)]));
            history.RemoveRange(0, Math.Max(0, history.Count - History));
            (x, gradient) = (nextX, nextGradient);
        }
    }

    /// <summary>The two-loop recursion, on the pairs that show concavity along the moving coordinates.</summary>
    private static double[] Direction(double[] gradient, bool[] pressed, List<(double[] Step, double[] Change)> history)
    {
        double[] direction = Moving(gradient);
        Stack<(double[] Step, double[] Change, double Curvature, double Weight)> used = [];
        double scale = 0;
        for (int k = history.Count - 1; k >= 0; k--)
        {
            (double[] step, double[] change) = (Moving(history[k].Step), Moving(history[k].Change));
            double curvature = Vectors.Dot(step, change);
            if (curvature > 0)
            {
                scale = scale > 0 ? scale : curvature / Vectors.Dot(change, change);
                used.Push((step, change, curvature, Vectors.Dot(step, direction) / curvature));
                Vectors.AddScaled(-used.Peek().Weight, change, direction);
            }
        }

        direction = scale > 0 ? Array.ConvertAll(direction, entry => scale * entry) : direction;
        foreach ((double[] step, double[] change, double curvature, double weight) in used)
        {
            Vectors.AddScaled(weight - (Vectors.Dot(change, direction) / curvature), step, direction);
        }

        return direction;

        double[] Moving(double[] vector)
        {
            double[] masked = new double[vector.Length];
            for (int i = 0; i < masked.Length; i++)
            {
                masked[i] = pressed[i] ? 0 : vector[i];
            }

            return masked;
        }
    }
}
