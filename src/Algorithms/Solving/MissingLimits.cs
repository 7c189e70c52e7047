namespace BiGreedy;

/// <summary>
/// Solves a problem that lacks limits which its data cannot supply, inside stand-in limits that move further out.
/// Nothing is proven of what lies beyond them, so the answer has no bound.
/// </summary>
internal static class MissingLimits
{
    /// <summary>How far the stand-ins lie from a feasible point near 0.</summary>
    private static readonly double[] Reaches = [1e1, 1e4, 1e7, 1e10, 1e13];

    /// <summary>An answer that is still held by a stand-in this far out is taken to run away.</summary>
    private const double RunawayReach = 1e10;

    /// <summary>A variable counts as held if it has come this share of the way to its stand-in.</summary>
    private const double HeldShare = 0.5;

    /// <summary>Whether the box is too wide to compute in.</summary>
    public static bool AreIn(Objective objective, Box box) =>
        !box.IsBounded
        || (
            objective is IMeasured measured
            && box.HasHugeLimit
            && !(measured.AccuracyIn(box).Rounding < Precision.Epsilon * Require.LargestMagnitude)
        );

    public static Outcome Solve(
        Objective objective,
        Box box,
        double[] centre,
        SolveClock clock,
        Func<Box, Outcome> solveIn
    )
    {
        Candidate best = solveIn(box.WithStandInLimits(Reaches[0], centre)).Best;
        int? runaway = null;
        foreach (double reach in Reaches.Skip(1).TakeWhile(_ => !clock.IsOver))
        {
            Box finite = box.WithStandInLimits(reach, centre);
            Candidate found = solveIn(finite).Best;
            bool isBetter = !new GapTest(objective, new Box(found.X, found.X)).IsSettled(found.Value, best.Value);
            if (isBetter)
            {
                best = found;
                runaway = reach >= RunawayReach ? HeldVariable(box, finite, centre, found.X, reach) : null;
            }

            // The user's function may overflow far out, so it is not taken further than it gains.
            if (!isBetter && objective is not IMeasured)
            {
                break;
            }
        }

        return runaway is { } variable
            ? throw Runaway.Along(variable)
            : new Outcome(best) { Limits = LimitsUsed.StandIns };
    }

    private static int? HeldVariable(Box box, Box finite, double[] centre, double[] x, double reach)
    {
        for (int i = 0; i < x.Length; i++)
        {
            double distance = x[i] - centre[i];
            bool facesStandIn = distance > 0 ? finite.Upper[i] < box.Upper[i] : finite.Lower[i] > box.Lower[i];
            if (facesStandIn && Math.Abs(distance) >= HeldShare * reach)
            {
                return i;
            }
        }

        return null;
    }
}
