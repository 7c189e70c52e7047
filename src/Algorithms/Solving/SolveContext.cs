using System.Diagnostics;

namespace BiGreedy;

/// <summary>A point and its value.</summary>
internal sealed record Candidate(double[] X, double Value)
{
    public static Candidate At(Objective objective, ReadOnlySpan<double> x) => new(x.ToArray(), objective.Value(x));

    public Candidate Or(Candidate? other) => other is not null && other.Value > Value ? other : this;
}

/// <summary>What a solver hands back, before it is put in the user's terms.</summary>
internal sealed record Outcome(Candidate Best, double Bound = double.PositiveInfinity)
{
    public bool IsOptimal { get; init; }

    /// <summary>The sweep whose guarantee the point inherits.</summary>
    public Algorithm? Sweep { get; init; }

    public bool UsedGrid { get; init; }

    public long? GridQueries { get; init; }
}

/// <summary>Everything that the parts of one solve share.</summary>
internal sealed class SolveContext(Objective objective, SolveOptions options, int threads, IProgress<SolveProgress>? progress, CancellationToken cancellation)
{
    public Objective Objective => objective;

    public SolveOptions Options => options;

    public int Threads => threads;

    public CancellationToken Cancellation => cancellation;

    public long Deadline { get; } = options.TimeLimit is { TotalDays: < 3650 } limit
        ? Stopwatch.GetTimestamp() + (long)(limit.TotalSeconds * Stopwatch.Frequency)
        : Budget.NoDeadline;

    public bool IsOver => cancellation.IsCancellationRequested || Stopwatch.GetTimestamp() >= Deadline;

    /// <summary>An amount of work that also ends at the time limit.</summary>
    public Budget Allow(double work = double.PositiveInfinity) => new(work, Deadline, threads, cancellation);

    /// <summary>A budget that only cancellation ends.</summary>
    public Budget UntilDone() => Budget.Unlimited(threads, cancellation);

    public int[] Order(string purpose = "order", int index = 0) => options.Order == CoordinateOrder.Natural
        ? [.. Enumerable.Range(0, objective.Dimension)]
        : Seeds.Stream(options.Seed, purpose, index).Permutation(objective.Dimension);

    public void Report(string phase, double? fraction, double? value = null, double bound = double.PositiveInfinity) =>
        progress?.Report(new SolveProgress(phase, fraction, value, double.IsFinite(bound) ? bound : null));
}
