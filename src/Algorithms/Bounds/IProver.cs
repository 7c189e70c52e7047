namespace BiGreedy;

/// <summary>A point at least as good as the one given, and a safe upper bound on the optimum.</summary>
internal sealed record Finding(Candidate Best, double Bound);

/// <summary>What a prover can be expected to achieve within auto's default budget.</summary>
internal enum Outlook
{
    /// <summary>Nothing, so it runs only for exact or under a time limit.</summary>
    None,

    /// <summary>A better bound.</summary>
    Fair,

    /// <summary>Often a proof, which is worth a longer wait.</summary>
    Good,
}

/// <summary>Works towards a proof, and carries on where it stopped each time it is run.</summary>
internal interface IProver
{
    /// <summary>Whether more work cannot lower its bound.</summary>
    bool IsFinished { get; }

    Outlook Outlook { get; }

    Finding Run(Candidate best, Budget budget);
}

/// <summary>Chooses the provers that are valid for an objective.</summary>
internal static class Provers
{
    public static bool CanProve(Objective objective) =>
        (objective.IsSubmodular && objective.HasExactSlices) || objective is QuadraticObjective { Dimension: <= RelaxationTree.MaxVariables };

    public static List<IProver> For(Objective objective, Box box, GapTest gap)
    {
        Objective original = objective is ReflectedObjective reflected ? reflected.Original : objective;
        List<IProver> provers = [new TangentBound(original)];
        if (objective.IsSubmodular && objective.HasExactSlices)
        {
            provers.Add(new CursorTree(objective, box, gap));
        }

        if (objective is DppObjective dpp)
        {
            provers.Add(new SpectralCeiling(dpp, gap));
        }

        if (original is QuadraticObjective { Dimension: <= DiagonalRelaxation.MaxVariables } quadratic)
        {
            provers.Add(new DiagonalRelaxation(quadratic, new GapTest(quadratic)));
        }

        if (objective is QuadraticObjective { Dimension: <= RelaxationTree.MaxVariables } small)
        {
            provers.Add(new RelaxationTree(small, box, gap));
        }

        return provers;
    }
}
