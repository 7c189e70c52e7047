namespace BiGreedy.Harness;

/// <summary>
/// One of the library's solvers. At the trial's time limit auto and exact give their best so far; any other fails.
/// </summary>
internal sealed record BuiltInAlgorithm(Variant Variant, SolveOptions Options) : AlgorithmCase(Variant)
{
    public override Answer Solve(TrialInput input)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(input.Cancellation);
        limit.CancelAfter(input.TimeLimit);
        Solution solution = Solver.Maximize(input.Objective, Options with { Seed = input.Seed }, null, limit.Token);
        return solution.Stop == StopReason.Cancelled && !Options.Algorithm.Row().IsAnytime
            ? throw TrialFailedException.TimedOut(input.TimeLimit)
            : new Answer(solution.X, solution.Elapsed)
            {
                Queries = solution.Queries,
                UpperBound = solution.UpperBound,
                IsOptimal = solution.IsOptimal,
            };
    }
}
