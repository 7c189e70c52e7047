namespace BiGreedy;

/// <summary>The best point and the best bound so far.</summary>
internal sealed class SolveState(Candidate best, double bound, GapTest gap)
{
    public Candidate Best { get; private set; } = best;

    public double Bound { get; private set; } = bound;

    public GapTest Gap { get; set; } = gap;

    public bool IsClosed => Gap.IsClosed(Bound, Best.Value);

    public void Offer(Candidate? candidate) => Best = Best.Or(candidate);

    public void Prove(double bound) => Bound = bound < Bound ? bound : Bound;

    public Outcome Conclude(Outcome start) => start with { Best = Best, Bound = Bound, IsOptimal = Gap.ProvesOptimal(Bound, Best.Value) };
}
