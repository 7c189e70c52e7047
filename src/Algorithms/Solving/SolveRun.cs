namespace BiGreedy;

/// <summary>
/// One call of the solver. It formulates the problem, supplies any limits that are missing, runs the algorithm, and
/// puts the outcome back in the user's terms.
/// </summary>
internal sealed class SolveRun
{
    public const string MovedStart = "The start was not feasible, so the search began at a feasible point near it.";

    /// <summary>An algorithm's last value, and its rounding to a set, take about this many values' work.</summary>
    private const double ValuesToFinish = 2;

    private readonly Objective original;
    private readonly SolveOptions options;
    private readonly AlgorithmRow algorithm;
    private readonly SolveClock clock;
    private readonly int threads;
    private readonly Formulation problem;
    private readonly Restatement restated;
    private readonly CountedObjective? counted;
    private readonly ShiftedProgress? progress;

    public SolveRun(
        Objective objective,
        SolveOptions options,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation
    )
    {
        (original, this.options, algorithm) = (objective, options, options.Algorithm.Row());
        clock = new SolveClock(options.TimeLimit, cancellation);
        problem = new Formulation(objective, options, clock);
        restated = problem.Restated;
        RequireItsRegion();
        Objective plain = objective.Plain;
        bool isCounted = CountedObjective.IsNeededFor(plain);
        threads = options.Threads ?? (isCounted || plain.CallsUserCode ? 1 : Environment.ProcessorCount);
        counted = isCounted ? new CountedObjective(plain, problem.Region, isShared: threads > 1, clock.Deadline) : null;
        this.progress = progress is null ? null : new ShiftedProgress(progress, restated.Constant);
    }

    /// <summary>What the algorithm is given.</summary>
    private Objective Solved => counted ?? restated.Objective;

    public Solution Solve()
    {
        if (!algorithm.KeepsItsOwnTime)
        {
            clock.Keep(Effort.AsTime(ValuesToFinish * Solved.Rates.Value));
        }

        Outcome outcome = RunWithLimits();
        outcome = outcome with { Best = problem.WithWholeNumbers(outcome.Best, restated.Objective) };
        (Candidate best, bool isOptimal) = InOriginalTerms(outcome);
        if (!double.IsFinite(best.Value))
        {
            throw new NoFeasiblePointException(
                "The objective is minus infinity at every feasible point that was found. Loosen the constraints, "
                    + "or choose auto."
            );
        }

        Candidate? set = SetOf(best);
        Ranking? ranking = set is null ? null : RankingOf(set.Members(), outcome.Best.Ranking);
        StopReason stop =
            isOptimal ? StopReason.Optimal
            : outcome.Gap?.IsAccepted(outcome.Bound, outcome.Best.Value) == true ? StopReason.GapReached
            : clock.Reason;
        Promise? promise = outcome.Promise?.For(outcome.Best, restated.Objective, problem.Region);
        (string? guarantee, string? whyNone) = Guarantee.Of(
            problem,
            algorithm,
            outcome with
            {
                Promise = promise,
            },
            stop
        );
        return new Solution
        {
            Algorithm = options.Algorithm,
            X = Array.AsReadOnly(best.X),
            Value = best.Value,
            UpperBound = double.IsFinite(outcome.Bound)
                ? Math.Max(restated.ToOriginalBound(outcome.Bound), best.Value)
                : null,
            LogPartitionBound = double.IsFinite(outcome.LogPartitionBound) ? outcome.LogPartitionBound : null,
            IsOptimal = isOptimal,
            Guarantee = guarantee,
            WhyNoGuarantee = whyNone,
            Selected = set is null ? null : Array.AsReadOnly(set.Members()),
            SelectedValue = set?.Value,
            Ranking = ranking?.Items.AsReadOnly(),
            Gains = ranking?.Gains.AsReadOnly(),
            Assignments = ranking?.Assignments?.AsReadOnly(),
            Constraints = ConstraintUse.Of(problem.Stated, best.X),
            Advice = Array.AsReadOnly<string>([
                .. original.Advise(best.X, Wording.OfLibrary),
                .. problem.HasMovedStart ? [MovedStart] : Array.Empty<string>(),
            ]),
            Queries = counted?.Queries ?? outcome.GridQueries,
            Stop = stop,
            Elapsed = clock.Elapsed,
        };
    }

    /// <summary>
    /// A sweep is refused under any stated row, even one that cannot bind, so that limits do not decide that.
    /// </summary>
    private void RequireItsRegion()
    {
        bool hasRows = Array.Exists(problem.Stated.Rows, row => row.Role != RowRole.Fixing);
        bool Suits(AlgorithmRow row) =>
            row.Regions.Holds(problem.Region) && !(hasRows && row.Regions == RegionKind.Box);
        if (!Suits(algorithm))
        {
            string[] able = [.. AlgorithmTable.Rows.Where(Suits).Select(row => row.Name)];
            throw new InvalidProblemException(
                $"{algorithm.Name} {algorithm.Regions.Needs}. Choose {string.Join(", ", able[..^1])} or {able[^1]}."
            );
        }
    }

    private Outcome RunWithLimits()
    {
        Region region = problem.Region;
        if (!MissingLimits.AreIn(Solved, region.Box))
        {
            return RunIn(region.Box);
        }

        // Limits that hold the optimum of a box say nothing of the optimum under rows.
        var budget = new Budget(double.PositiveInfinity, clock.Deadline, threads, clock.Cancellation);
        Box narrowed = region.IsBox
            ? Solved.Narrow(region.Box, budget)
            : (Solved as IHasLevelSets)?.AsGoodAs(region.Anchor, region.Box, budget) ?? region.Box;
        narrowed = region.HasWhole ? region.WithWholeLimits(narrowed) : narrowed;
        return MissingLimits.AreIn(Solved, narrowed)
            ? MissingLimits.Solve(
                Solved,
                narrowed,
                region.IsBox ? narrowed.NearestToZero() : region.Anchor,
                clock,
                RunIn
            )
            : RunIn(narrowed) with
            {
                Limits = LimitsUsed.Proven,
            };
    }

    private Outcome RunIn(Box box)
    {
        var context = new SolveContext(Solved, options, clock, threads)
        {
            Region = problem.Region.Within(box),
            Constant = restated.Constant,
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
        double[] x = problem.ToOriginal(outcome.Best.X);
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

    /// <summary>
    /// The set that a point rounds to, within the constraints. Null if the objective has none, or none was found.
    /// </summary>
    private Candidate? SetOf(Candidate point)
    {
        if (problem.Plain is not IChoosesSet sets || sets.RoundToSet(point, threads) is not { } set)
        {
            return null;
        }

        if (problem.Stated.IsBox || problem.Stated.Contains(set.X))
        {
            return set;
        }

        Budget budget = Budget.Unlimited().Part(Effort.PerTask(problem.Plain));
        if (
            Presolve.Simplify(problem.Stated.WithAllWhole(true)) is not { } whole
            || Feasibility.Search(whole, point.X, budget).Point is not { } inside
        )
        {
            return null;
        }

        Candidate rounded = Pipage.Round(
            problem.Plain,
            whole.AnchoredAt(inside),
            Candidate.At(problem.Plain, whole.Box.Clamp(point.X)),
            Budget.Unlimited()
        );
        return double.IsFinite(rounded.Value) ? sets.RoundToSet(rounded, threads) : null;
    }

    /// <summary>A set is ranked in full even when time is up.</summary>
    private Ranking? RankingOf(int[] members, Ranking? known) =>
        known is not null && known.Items.Order().SequenceEqual(members)
            ? known
            : (problem.Plain as IRanksItems)?.Rank(
                members,
                new Budget(double.PositiveInfinity, Budget.NoDeadline, threads, CancellationToken.None)
                {
                    Report = (_, done) => progress?.Report(new SolveProgress("ranking", done, null, null)),
                }
            );

    /// <summary>Adds back the constant that was taken out of the objective.</summary>
    private sealed class ShiftedProgress(IProgress<SolveProgress> inner, double constant) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) =>
            inner.Report(value with { Value = value.Value + constant, UpperBound = value.UpperBound + constant });
    }
}
