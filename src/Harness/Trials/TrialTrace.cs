using System.Diagnostics;

namespace BiGreedy.Harness;

/// <summary>Takes the points that an algorithm passes in one trial. Several threads may report at once.</summary>
public sealed class TrialTrace
{
    private readonly Instance instance;
    private readonly Curve curve = new();
    private readonly Lock gate = new();
    private readonly Stopwatch clock = new();
    private Candidate? best;
    private long? latestQueries;
    private bool isClosed;

    internal TrialTrace(Instance instance) => this.instance = instance;

    /// <summary>
    /// Has the harness score a point, while the trial's clock stands still. One that is infeasible is left out.
    /// </summary>
    /// <param name="x">The point. It is copied, so you may go on changing it.</param>
    /// <param name="queries">The queries made so far, if you count them.</param>
    public void Report(IReadOnlyList<double> x, long? queries = null)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentOutOfRangeException.ThrowIfNegative(queries ?? 0, nameof(queries));
        lock (gate)
        {
            if (isClosed)
            {
                return;
            }

            clock.Stop();
            latestQueries = queries ?? latestQueries;
            if (instance.TryScore(x) is { } scored)
            {
                best = scored.Or(best);
                curve.Add(new CurvePoint(clock.Elapsed.TotalSeconds, queries, scored.Value, null));
            }

            clock.Start();
        }
    }

    internal void Start() => clock.Start();

    /// <summary>Ends the trial with an answer, or with the best point so far. Null if there is neither.</summary>
    internal Answer? Close(IReadOnlyList<double>? x)
    {
        lock (gate)
        {
            isClosed = true;
            return (x ?? best?.X) is { } point
                ? new Answer(point, clock.Elapsed)
                {
                    Queries = latestQueries,
                    Curve = curve,
                    DependsOnLimit = x is null,
                }
                : null;
        }
    }
}
