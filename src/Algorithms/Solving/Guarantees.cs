namespace BiGreedy;

/// <summary>States what is proven for an algorithm on an objective.</summary>
internal static class Guarantees
{
    public static (string? Guarantee, string? WhyNone) Of(Objective objective, Algorithm algorithm, Outcome outcome, StopReason stop, bool lacksLimits)
    {
        string? whyNone =
            objective.Submodularity == Submodularity.Violated ? "the objective is not submodular"
            : objective.Submodularity == Submodularity.Unknown ? "the objective is not declared submodular"
            : objective is DppObjective { Size: not null } ? "the 1/2 guarantee does not apply to a fixed size"
            : algorithm > Algorithm.DgMeanField ? $"{algorithm.Name()} is a baseline without one"
            : outcome.UsedStandInLimits ? "some variables have no limit, and none could be proven for them"
            : outcome.Sweep is null && stop == StopReason.TimeLimit ? "the time limit left no time to finish the sweep that carries it"
            : outcome.Sweep is null && stop == StopReason.Cancelled ? "the sweep was interrupted"
            : objective.UpperCorner == UpperCorner.Infinite ? "the kernel is singular, so F(upper) is minus infinity and the 1/2 guarantee says nothing"
            : outcome.Sweep is null ? "no sweep was made"
            : outcome.Sweep is Algorithm.Binary or Algorithm.DrDoubleGreedy && objective.Submodularity != Submodularity.DiminishingReturns
                ? $"{algorithm.Name()} needs a DR-submodular objective, concave along every coordinate; game and auto do not"
            : null;
        if (whyNone is not null)
        {
            return (null, whyNone);
        }

        string inequality = outcome.Sweep switch
        {
            Algorithm.Game => "E[F] >= OPT/2 + (F(lower) + F(upper))/4",
            Algorithm.Bmbk => "F >= (OPT + F(lower) + F(upper))/3",
            _ => "F >= OPT/2 + (F(lower) + F(upper))/4",
        };
        string corners = (objective.Flips is null ? "" : ", for the corners after sign flips") + (lacksLimits ? ", within limits proven to hold an optimum" : "");
        string slack = outcome.UsedGrid ? ", less the grid's error"
            : objective is ISampled && outcome.Sweep is Algorithm.Binary or Algorithm.DrDoubleGreedy ? ", less the sampling error"
            : "";
        return (inequality + corners + slack, null);
    }
}
