namespace BiGreedy;

/// <summary>Runs the bi-greedy algorithms as published.</summary>
internal static class SweepSolver
{
    private const double ExactPrecision = 1e-13;
    private const int DefaultEpochs = 5;

    public static Outcome Run(SolveContext context, Algorithm algorithm)
    {
        Objective objective = context.Objective;
        int? grid = context.Options.GridPoints ?? (objective.HasExactSlices ? null : SolveOptions.DefaultGridPoints);
        IRule rule = algorithm switch
        {
            Algorithm.Game => new GameRule(),
            Algorithm.Binary => new BinaryRule(grid is { } points ? Math.Max(ExactPrecision, 1.0 / (points - 1) / objective.Dimension) : ExactPrecision),
            Algorithm.Bmbk => new BmbkRule(),
            _ => new DrDoubleGreedyRule(),
        };
        var sweep = new Sweep(objective, rule, grid) { OnProgress = done => context.Report("sweep", done) };
        SweepResult result = sweep.Run(context.Box, context.Order(), Seeds.Stream(context.Options.Seed, "coins"), context.Allow());
        GapTest? gap = double.IsFinite(result.Regret) ? new GapTest(objective, context.Box) : null;
        return new Outcome(new Candidate(result.X, result.Value), gap?.Safe(result.Value + result.Regret) ?? double.PositiveInfinity)
        {
            Gap = gap,
            Sweep = result.IsComplete ? algorithm : null,
            UsedGrid = grid is not null || rule is GameRule { UsedGrid: true },
            GridQueries = grid is null ? null : result.Queries,
        };
    }

    /// <summary>DG-MeanField (Bian, Buhmann and Krause, 2019).</summary>
    public static Outcome MeanField(SolveContext context)
    {
        Outcome sweep = Run(context, Algorithm.DrDoubleGreedy);
        context.Latest = sweep;
        Candidate best = sweep.Best.Or(CoordinateAscent.Epochs(context, sweep.Best.X, context.Options.Iterations ?? DefaultEpochs));
        return sweep with { Best = best };
    }
}
