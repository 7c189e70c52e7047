namespace BiGreedy;

/// <summary>The way in: maximises an objective over its box.</summary>
public static class Solver
{
    /// <summary>An algorithm's last value, and its rounding to a set, take about this many values' work.</summary>
    private const double ValuesToFinish = 2;

    /// <summary>Maximises a C# function. For a guarantee or a bound, declare what you know of it in a <see cref="BlackBoxObjective"/>.</summary>
    public static Solution Maximize(PointFunction function, Box box, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        Maximize(new BlackBoxObjective(function, box), options, progress, cancellation);

    /// <summary>Maximises an objective. Cancelling does not throw: it returns the best point so far.</summary>
    /// <exception cref="InvalidProblemException">
    /// The objective is not submodular, is not finite or has no finite optimum, or the options do not suit it.
    /// </exception>
    public static Solution Maximize(Objective objective, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        options ??= new SolveOptions();
        RequireSolvable(objective, options);

        var clock = new SolveClock(options.TimeLimit, cancellation);
        bool isCounted = CountedObjective.IsNeededFor(objective);
        int threads = options.Threads ?? (isCounted || objective.CallsUserCode ? 1 : Environment.ProcessorCount);
        Restatement restated = objective.Restate();
        Objective solved = isCounted ? new CountedObjective(objective, isShared: threads > 1, clock.Deadline) : restated.Objective;
        progress = progress is null || restated.Constant == 0 ? progress : new ShiftedProgress(progress, restated.Constant);
        if (options.Algorithm is not (Algorithm.Auto or Algorithm.Exact or Algorithm.Greedy))
        {
            clock.Keep(TimeSpan.FromMilliseconds(ValuesToFinish * solved.Rates.Value / Effort.Millisecond));
        }

        Box box = solved.Box;
        bool lacksLimits = MissingLimits.AreIn(solved, box);
        box = lacksLimits ? solved.Narrow(box, new Budget(double.PositiveInfinity, clock.Deadline, threads, cancellation)) : box;
        Outcome SolveIn(Box finite) => Run(new SolveContext(solved, options, clock, threads) { Box = finite, Progress = progress });
        Outcome outcome = lacksLimits && MissingLimits.AreIn(solved, box) ? MissingLimits.Solve(solved, box, clock, SolveIn) : SolveIn(box);

        (Candidate best, bool isOptimal) = InOriginalTerms(objective, restated, outcome);
        Candidate? set = (objective as IChoosesSet)?.RoundToSet(best, threads);
        StopReason stop = isOptimal ? StopReason.Optimal
            : cancellation.IsCancellationRequested ? StopReason.Cancelled
            : clock.IsOver ? StopReason.TimeLimit
            : StopReason.Finished;
        (string? guarantee, string? whyNone) = Guarantees.Of(objective, options.Algorithm, outcome, stop, lacksLimits);
        return new Solution
        {
            Algorithm = options.Algorithm,
            X = Array.AsReadOnly(best.X),
            Value = best.Value,
            UpperBound = double.IsFinite(outcome.Bound) ? Math.Max(restated.ToOriginalBound(outcome.Bound), best.Value) : null,
            IsOptimal = isOptimal,
            Guarantee = guarantee,
            WhyNoGuarantee = whyNone,
            Selected = set is null ? null : Array.AsReadOnly<int>([.. Enumerable.Range(0, set.X.Length).Where(i => set.X[i] == 1)]),
            SelectedValue = set?.Value,
            Queries = (solved as CountedObjective)?.Queries ?? outcome.GridQueries,
            Stop = stop,
            Elapsed = clock.Elapsed,
        };
    }

    internal static void RequireSolvable(Objective objective, SolveOptions options)
    {
        options.Validate();
        if (objective.Submodularity == Submodularity.Violated && !options.AllowNonSubmodular)
        {
            string cause = objective.Violation is { } entry ? InvariantText.Invariant($": entry [{entry.Row}, {entry.Column}] = {entry.Value} {entry.Cause}") : "";
            throw new InvalidProblemException($"The objective is not submodular{cause}. Set AllowNonSubmodular to solve it without a guarantee.");
        }

        if (options.Algorithm == Algorithm.Exact && !CanProve(objective))
        {
            throw new InvalidProblemException($"exact needs a submodular objective with a cursor and exact slices, or a quadratic of at most {RelaxationTree.MaxVariables} variables. Choose auto instead.");
        }

        if (objective is DppObjective { Size: not null } && options.Algorithm is not (Algorithm.Auto or Algorithm.Exact or Algorithm.Greedy))
        {
            throw new InvalidProblemException($"{options.Algorithm.Name()} cannot keep to a size. Choose auto, exact or greedy, or leave the size out.");
        }
    }

    private static bool CanProve(Objective objective) =>
        objective is IPlanner { ProvesAnyShape: true } || (StandardPlan.CanBranch(objective) && !CountedObjective.IsNeededFor(objective));

    private static Outcome Run(SolveContext context)
    {
        try
        {
            return context.Options.Algorithm switch
            {
                Algorithm.Auto or Algorithm.Exact => AutoSolver.Run(context),
                Algorithm.DgMeanField => SweepSolver.MeanField(context),
                Algorithm.FrankWolfe => new(GradientMethods.FrankWolfe(context)),
                Algorithm.ProjectedGradient => new(GradientMethods.ProjectedGradient(context)),
                Algorithm.CoordinateAscent => new(CoordinateAscent.FromLowerCorner(context)),
                Algorithm.Greedy => new((context.Objective as IHasGreedy)?.Greedy(context.Allow()) ?? LazyGreedy.Run(context.Objective, context.Box, context.Allow())),
                Algorithm sweep => SweepSolver.Run(context, sweep),
            };
        }
        catch (OutOfTimeException) when (context.Objective is CountedObjective { Best: { } queried })
        {
            return context.Latest is { } latest ? latest with { Best = latest.Best.Or(queried) } : new Outcome(queried);
        }
        finally
        {
            if (context.WasShortOfTime)
            {
                context.Clock.GiveUp();
            }
        }
    }

    /// <summary>Far from 0, doubles lie far apart, and the nearest one to an optimum may not be good enough.</summary>
    private static (Candidate Best, bool IsOptimal) InOriginalTerms(Objective objective, Restatement restated, Outcome outcome)
    {
        double[] x = restated.ToOriginal(outcome.Best.X);
        if (restated.Origin is null && restated.Constant == 0)
        {
            return (new Candidate(x, outcome.Best.Value), outcome.IsOptimal);
        }

        double loss = restated.Origin is null ? 0 : outcome.Best.Value - restated.Objective.Value(restated.ToRestated(x));
        double value = restated.Origin is null ? restated.Constant + outcome.Best.Value : objective.Value(x);
        return (new Candidate(x, value), outcome.IsOptimal && loss <= outcome.Gap?.TrustedRounding(outcome.Best.Value));
    }

    /// <summary>Adds back the constant that was taken out of the objective.</summary>
    private sealed class ShiftedProgress(IProgress<SolveProgress> inner, double constant) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => inner.Report(value with { Value = value.Value + constant, UpperBound = value.UpperBound + constant });
    }
}
