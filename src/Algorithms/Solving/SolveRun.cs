namespace BiGreedy;

/// <summary>
/// One call of the solver. It restates the objective in coordinates that suit the algorithms, supplies any limits
/// that are missing, runs the algorithm, and puts the outcome back in the user's terms.
/// </summary>
internal sealed class SolveRun
{
    /// <summary>An algorithm's last value, and its rounding to a set, take about this many values' work.</summary>
    private const double ValuesToFinish = 2;

    private readonly Objective original;
    private readonly SolveOptions options;
    private readonly AlgorithmRow algorithm;
    private readonly SolveClock clock;
    private readonly int threads;
    private readonly Restatement restated;
    private readonly CountedObjective? counted;
    private readonly IProgress<SolveProgress>? progress;

    public SolveRun(
        Objective objective,
        SolveOptions options,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation
    )
    {
        (original, this.options, algorithm) = (objective, options, options.Algorithm.Row());
        clock = new SolveClock(options.TimeLimit, cancellation);
        bool isCounted = CountedObjective.IsNeededFor(objective);
        threads = options.Threads ?? (isCounted || objective.CallsUserCode ? 1 : Environment.ProcessorCount);
        counted = isCounted ? new CountedObjective(objective, isShared: threads > 1, clock.Deadline) : null;
        restated = objective.Restate();
        this.progress = progress is null ? null : new ShiftedProgress(progress, restated.Constant);
    }

    /// <summary>What the algorithm is given.</summary>
    private Objective Solved => counted ?? restated.Objective;

    public Solution Solve()
    {
        // The algorithms that keep to rows can stop at any point and know what finishing takes. The others are told.
        if (!algorithm.KeepsToRows)
        {
            clock.Keep(Effort.AsTime(ValuesToFinish * Solved.Rates.Value));
        }

        Outcome outcome = RunWithLimits();
        (Candidate best, bool isOptimal) = InOriginalTerms(outcome);
        Candidate? set = (original as IChoosesSet)?.RoundToSet(best, threads);
        StopReason stop = isOptimal ? StopReason.Optimal : clock.Reason;
        (string? guarantee, string? whyNone) = Guarantee.Of(original, algorithm, outcome, stop);
        return new Solution
        {
            Algorithm = options.Algorithm,
            X = Array.AsReadOnly(best.X),
            Value = best.Value,
            UpperBound = double.IsFinite(outcome.Bound)
                ? Math.Max(restated.ToOriginalBound(outcome.Bound), best.Value)
                : null,
            IsOptimal = isOptimal,
            Guarantee = guarantee,
            WhyNoGuarantee = whyNone,
            Selected = set is null ? null : Array.AsReadOnly(set.Members()),
            SelectedValue = set?.Value,
            Advice = Array.AsReadOnly<string>([.. original.Advise(best.X, Wording.OfLibrary)]),
            Queries = counted?.Queries ?? outcome.GridQueries,
            Stop = stop,
            Elapsed = clock.Elapsed,
        };
    }

    private Outcome RunWithLimits()
    {
        if (!MissingLimits.AreIn(Solved, Solved.Box))
        {
            return RunIn(Solved.Box);
        }

        Box narrowed = Solved.Narrow(
            Solved.Box,
            new Budget(double.PositiveInfinity, clock.Deadline, threads, clock.Cancellation)
        );
        return MissingLimits.AreIn(Solved, narrowed)
            ? MissingLimits.Solve(Solved, narrowed, clock, RunIn)
            : RunIn(narrowed) with
            {
                Limits = LimitsUsed.Proven,
            };
    }

    private Outcome RunIn(Box box)
    {
        var context = new SolveContext(Solved, options, clock, threads)
        {
            Region = Solved.Region.Within(box),
            Progress = progress,
        };
        try
        {
            return algorithm.Run(context);
        }
        catch (OutOfTimeException) when (counted?.Best is { } queried)
        {
            return context.Latest is { } latest ? latest with { Best = latest.Best.Or(queried) } : new Outcome(queried);
        }
        finally
        {
            if (context.WasShortOfTime)
            {
                clock.GiveUp();
            }
        }
    }

    private (Candidate Best, bool IsOptimal) InOriginalTerms(Outcome outcome)
    {
        // Adding 0 turns −0 into 0, which prints without a sign.
        double[] x = Array.ConvertAll(restated.ToOriginal(outcome.Best.X), z => z + 0.0);
        if (restated.Origin is null)
        {
            return (new Candidate(x, restated.Constant + outcome.Best.Value), outcome.IsOptimal);
        }

        // Far from 0, doubles lie far apart, and the nearest one to an optimum may not be good enough.
        double loss = outcome.Best.Value - restated.Objective.Value(restated.ToRestated(x));
        return (
            Candidate.At(original, x),
            outcome.IsOptimal && loss <= outcome.Gap?.TrustedRounding(outcome.Best.Value)
        );
    }

    /// <summary>Adds back the constant that was taken out of the objective.</summary>
    private sealed class ShiftedProgress(IProgress<SolveProgress> inner, double constant) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) =>
            inner.Report(value with { Value = value.Value + constant, UpperBound = value.UpperBound + constant });
    }
}
