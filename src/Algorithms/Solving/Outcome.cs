namespace BiGreedy;

/// <summary>What an algorithm hands back, before it is put in the user's terms.</summary>
internal sealed record Outcome(Candidate Best, double Bound = double.PositiveInfinity)
{
    /// <summary>The test that tells whether the bound proves the point optimal.</summary>
    public GapTest? Gap { get; init; }

    public bool IsOptimal => Gap?.ProvesOptimal(Bound, Best.Value) == true;

    /// <summary>The sweep whose guarantee the point has.</summary>
    public Algorithm? Sweep { get; init; }

    public bool UsedGrid { get; init; }

    public long? GridQueries { get; init; }

    /// <summary>Whether the point was found inside stand-ins for limits that are missing.</summary>
    public bool UsedStandInLimits { get; init; }
}
