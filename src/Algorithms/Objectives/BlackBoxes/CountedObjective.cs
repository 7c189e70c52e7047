namespace BiGreedy;

/// <summary>Counts the queries that one solve makes of a black box.</summary>
internal sealed class CountedObjective(Objective inner, bool isShared) : Objective(inner.Box)
{
    private long queries;

    public long Queries => queries;

    public override Submodularity Submodularity => inner.Submodularity;

    public override double? Lipschitz => inner.Lipschitz;

    public override double Value(ReadOnlySpan<double> x)
    {
        Count();
        return UserValue.Checked(inner.Value(x), x);
    }

    internal override double? Partial(ReadOnlySpan<double> x, int coordinate)
    {
        double? slope = inner.Partial(x, coordinate);
        if (slope is not null)
        {
            Count();
        }

        return slope;
    }

    private void Count() => _ = isShared ? Interlocked.Increment(ref queries) : ++queries;
}
