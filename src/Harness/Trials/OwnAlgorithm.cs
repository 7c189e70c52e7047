namespace BiGreedy.Harness;

/// <summary>
/// A user's C# algorithm. It runs on a thread of its own, which is left behind if it ignores the time limit.
/// </summary>
internal sealed record OwnAlgorithm(Variant Variant, IStudyAlgorithm Algorithm) : AlgorithmCase(Variant)
{
    public override object? CompiledCode => Algorithm.NeedsWarmUp ? Variant.Fingerprint : null;

    public static OwnAlgorithm Of(IStudyAlgorithm algorithm, string name, TimeSpan limit)
    {
        // Two objects of one class may differ in nothing else that can be seen, so the name in the code counts.
        Type type = algorithm.GetType();
        string lineage = Fingerprints.Of(algorithm.Name, algorithm.Version, type.ToString(), Fingerprints.OfCode(type));
        return new(Variant.OfAlgorithm(name, [], lineage, limit) with { IsOwnCode = true }, algorithm);
    }

    public override Answer Solve(TrialInput input) => Solve(input, Timeout.InfiniteTimeSpan);

    public override void WarmUp(TrialInput input) => Solve(input, LongestWarmUp);

    private Answer Solve(TrialInput input, TimeSpan askedToStopAfter)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(input.Cancellation);
        stop.CancelAfter(askedToStopAfter);
        (CancellationToken token, var trace) = (stop.Token, new TrialTrace(input.Instance));
        Task<Answer?> solving = Task.Factory.StartNew(
            () =>
            {
                trace.Start();
                IReadOnlyList<double> x = Algorithm is IAnytimeAlgorithm anytime
                    ? anytime.Solve(input.Objective, input.Seed, trace, token)
                    : Algorithm.Solve(input.Objective, input.Seed, token);
                return x is null ? null : trace.Close(x);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (Task.WaitAny([solving], (int)TimeLimit.TotalMilliseconds, input.Cancellation) < 0)
        {
            Answer? soFar = trace.Close(null);
            stop.Cancel();
            return soFar ?? throw TrialFailedException.TimedOut(TimeLimit);
        }

        return solving.GetAwaiter().GetResult() ?? throw new TrialFailedException("The algorithm returned null.");
    }
}
