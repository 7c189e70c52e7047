namespace BiGreedy;

/// <summary>A DPP's eigenvalue bound, worked out only if the gap is still open.</summary>
internal sealed class SpectralCeiling(DppObjective dpp, GapTest gap) : IProver
{
    private bool hasWaited;

    public bool IsFinished { get; private set; }

    public Outlook Outlook => Outlook.Fair;

    public Finding Run(Candidate best, Budget budget)
    {
        // Branch and bound settles a small kernel in its first wave, sooner than the eigenvalues would be ready.
        IsFinished = hasWaited || dpp.Dimension > 100;
        hasWaited = true;
        return new Finding(best, IsFinished ? gap.Safe(dpp.SpectralCeiling()) : double.PositiveInfinity);
    }
}
