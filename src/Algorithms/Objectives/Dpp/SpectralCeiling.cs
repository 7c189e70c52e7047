namespace BiGreedy;

/// <summary>A DPP's eigenvalue bound, worked out only if the gap is still open.</summary>
internal sealed class SpectralCeiling(DppObjective dpp, GapTest gap) : IProver
{
    public bool IsFinished { get; private set; }

    public Outlook Outlook => Outlook.Fair;

    public Finding Run(Candidate best, Budget budget)
    {
        if (!budget.HasTimeFor(dpp.Kernel.SpectrumWork))
        {
            return new Finding(best);
        }

        IsFinished = true;
        return new Finding(best, gap.Safe(dpp.SpectralCeiling()));
    }
}
