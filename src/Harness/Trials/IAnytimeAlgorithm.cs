namespace BiGreedy.Harness;

/// <summary>
/// Your algorithm, if it improves a point as it goes. The points that it reports make its anytime curves, and at the
/// time limit the best of them is its answer.
/// </summary>
public interface IAnytimeAlgorithm : IStudyAlgorithm
{
    /// <summary>Returns a point of the objective's box, and reports those on the way to the trace.</summary>
    IReadOnlyList<double> Solve(Objective objective, long seed, TrialTrace trace, CancellationToken cancellation);

    /// <inheritdoc />
    IReadOnlyList<double> IStudyAlgorithm.Solve(Objective objective, long seed, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Solve(objective, seed, new TrialTrace(new Instance(objective)), cancellation);
    }
}
