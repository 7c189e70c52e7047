using BiGreedy.Generators;

namespace BiGreedy.Harness;

/// <summary>
/// A study that is ready to run: its plan, and what stands behind each of the plan's problems and algorithms.
/// </summary>
internal sealed record StudySetup(
    StudyPlan Plan,
    IReadOnlyList<ProblemCase> Problems,
    IReadOnlyList<AlgorithmCase> Algorithms,
    TimeSpan TimeLimit,
    string BaselinePath
);

/// <summary>A problem of a study, which can make each trial's instance.</summary>
internal abstract record ProblemCase(Variant Variant)
{
    public abstract Objective Create(long seed);
}

internal sealed record GeneratedProblem(Variant Variant, string Family, int Size) : ProblemCase(Variant)
{
    public override Objective Create(long seed) => Instances.Generate(Family, Size, seed);
}

/// <summary>What an algorithm hands the harness, which scores the point itself.</summary>
internal sealed record Answer(IReadOnlyList<double> X, TimeSpan Elapsed)
{
    public long? Queries { get; init; }

    public double? UpperBound { get; init; }

    public bool IsOptimal { get; init; }
}

/// <summary>What one trial of an algorithm is given.</summary>
internal sealed record TrialInput(
    Objective Objective,
    long Seed,
    TimeSpan TimeLimit,
    string ScratchFolder,
    CancellationToken Cancellation
);

/// <summary>An algorithm of a study. It fails a trial by throwing.</summary>
internal abstract record AlgorithmCase(Variant Variant)
{
    public abstract Answer Solve(TrialInput input);
}

/// <summary>A failure that its message explains in full.</summary>
internal sealed class TrialFailedException(string message) : Exception(message)
{
    public static TrialFailedException TimedOut(TimeSpan limit) =>
        new(
            InvariantText.Invariant(
                $"No answer within the time limit of {limit.TotalSeconds} s. Raise time_limit in the definition."
            )
        );
}
