using System.Diagnostics;

namespace BiGreedy.Harness;

/// <summary>
/// A user's C# algorithm. It runs on a thread of its own, which is left behind if it ignores the time limit.
/// </summary>
internal sealed record OwnAlgorithm(Variant Variant, IStudyAlgorithm Algorithm) : AlgorithmCase(Variant)
{
    public static OwnAlgorithm Of(IStudyAlgorithm algorithm, string name) =>
        new(
            new Variant(
                name,
                [],
                Fingerprints.Of(
                    name,
                    algorithm.Name,
                    algorithm.Version,
                    algorithm.GetType().ToString(),
                    Fingerprints.OfCode(algorithm.GetType())
                )
            ),
            algorithm
        );

    public override Answer Solve(TrialInput input)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(input.Cancellation);
        CancellationToken token = limit.Token;
        Task<Answer> solving = Task.Factory.StartNew(
            () =>
            {
                long start = Stopwatch.GetTimestamp();
                IReadOnlyList<double> x = Algorithm.Solve(input.Objective, input.Seed, token);
                return new Answer(
                    x ?? throw new TrialFailedException("The algorithm returned null."),
                    Stopwatch.GetElapsedTime(start)
                );
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (Task.WaitAny([solving], (int)input.TimeLimit.TotalMilliseconds, input.Cancellation) < 0)
        {
            limit.Cancel();
            throw TrialFailedException.TimedOut(input.TimeLimit);
        }

        return solving.GetAwaiter().GetResult();
    }
}
