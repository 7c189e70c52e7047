namespace BiGreedy;

/// <summary>The default budget of auto, in nominal nanoseconds. One rule serves every objective.</summary>
internal static class Effort
{
    public const double Millisecond = 1e6;

    /// <summary>What each of the parallel tasks may spend.</summary>
    public static double PerTask(Objective objective)
    {
        double pass = objective.Rates.Pass(objective.Dimension);

        // A user's function may be slow, so a search of it costs only a few times what its sweep did.
        return objective.CallsUserCode ? (objective.HasExactSlices ? 500 : 40) * pass : PerTask(pass);
    }

    /// <summary>A fixed amount, but no more than a small problem can use, and no fewer passes than a large one needs.</summary>
    public static double PerTask(double pass) => Math.Max(Math.Min(2500 * pass, 40 * Millisecond), Math.Min(Math.Max(10 * pass, 500 * Millisecond), 100 * pass));

    /// <summary>What a prover may spend beside searches of this effort.</summary>
    public static double ForProof(Outlook outlook, double effort) => Math.Max(3 * effort, outlook == Outlook.Good ? Math.Min(40 * effort, 120 * Millisecond) : 0);
}
