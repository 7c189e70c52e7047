namespace BiGreedy;

/// <summary>
/// The algorithms auto and exact. A GAME sweep gives the guarantee; shrinking, ascent, search and proof then narrow the gap.
/// The best point only ever improves, and the work ends as soon as the gap closes.
/// </summary>
internal sealed class AutoSolver(SolveContext context)
{
    /// <summary>Above this size a singular kernel's sweep, which carries no guarantee, is not worth its cubic time.</summary>
    private const int CheapSweepItems = 1500;

    private readonly Objective objective = context.Objective;

    public Outcome Run() =>
        objective is DppObjective dpp && (dpp.Size is not null || (dpp.Regularizer == 0 && dpp.UpperCorner != UpperCorner.Accurate))
            ? ChooseSubset(dpp)
            : SearchBox();

    private Outcome SearchBox()
    {
        Outcome sweep = SweepSolver.Run(context, Algorithm.Game);
        var state = new SolveState(sweep.Best, sweep.Bound, new GapTest(objective));
        state.Prove(state.Gap.Safe(objective.Ceiling()));
        double effort = Effort.PerTask(objective);
        Box box = state.IsClosed || context.IsOver ? objective.Box : Shrink(state, effort);
        if (objective is DppObjective { Dimension: <= CheapSweepItems } dpp && !state.IsClosed)
        {
            state.Offer(CholeskyGreedy.Run(dpp, context.Allow()));
        }

        if (!state.IsClosed && !context.IsOver)
        {
            var search = new BoxSearch(objective, box);
            context.Report("ascent", null, state.Best.Value, state.Bound);
            state.Offer(search.Polish(state.Best, context.Allow(effort)));
            Candidate polished = state.Best;
            new Waves(context, state, search, Provers.For(objective, box, state.Gap)).Run(effort);
            if (state.Best != polished && !context.IsOver)
            {
                state.Offer(search.Polish(state.Best, context.Allow(effort)));
            }
        }

        return state.Conclude(sweep);
    }

    /// <summary>Narrows the box around an optimum, and sweeps what is left for a tighter certificate.</summary>
    private Box Shrink(SolveState state, double effort)
    {
        if (!objective.IsSubmodular || !objective.HasExactSlices)
        {
            return objective.Box;
        }

        context.Report("shrinking", null, state.Best.Value, state.Bound);
        var bracket = new Bracket(objective, objective.Box);
        state.Prove(state.Gap.Safe(bracket.Shrink(leastProgress: 1e-3, context.Allow(effort))));
        if (!bracket.HasMoved)
        {
            return objective.Box;
        }

        Box box = bracket.ToBox();
        state.Gap = state.Gap.Within(box);
        state.Offer(Candidate.At(objective, box.Lower));
        if (!state.IsClosed && objective.UpperCorner == UpperCorner.Accurate)
        {
            SweepResult again = new Sweep(objective, new GameRule(), null).Run(box, context.Order(), Seeds.Stream(context.Options.Seed, "coins"), context.Allow());
            state.Offer(new Candidate(again.X, again.Value));
            state.Prove(state.Gap.Safe(again.Value + again.Regret));
        }

        return box;
    }

    /// <summary>For a fixed size or a kernel without a usable inverse: greedy and swaps, which touch only the chosen items' rows.</summary>
    private Outcome ChooseSubset(DppObjective dpp)
    {
        context.Report("greedy", null);
        var start = new Outcome(CholeskyGreedy.Run(dpp, context.UntilDone()));
        var state = new SolveState(start.Best, double.PositiveInfinity, GapTest.ForSubsets(dpp, start.Best));
        state.Prove(state.Gap.Safe(dpp.Ceiling()));
        if (dpp.Size is null && (dpp.Dimension <= CheapSweepItems || dpp.UpperCorner != UpperCorner.Infinite))
        {
            start = SweepSolver.Run(context, Algorithm.Game);
            state.Offer(Candidate.At(dpp, dpp.RoundToVertex(start.Best.X, context.Threads)));
        }

        var search = new SwapSearch(dpp);
        new Waves(context, state, search, [new SpectralCeiling(dpp, state.Gap), new SubsetTree(dpp, state.Gap)]).Run(search.EffortPerTask(state.Best));
        return state.Conclude(start);
    }
}
