namespace BiGreedy.Harness;

/// <summary>One algorithm's successful trials on one problem.</summary>
/// <param name="Algorithm">The algorithm.</param>
/// <param name="Trials">Its records.</param>
/// <param name="Gaps">For each, how far it lies below the best known value of its instance.</param>
/// <param name="Failures">The number of its trials that failed.</param>
internal sealed record CellSummary(Variant Algorithm, IReadOnlyList<TrialRecord> Trials, Sample Gaps, int Failures)
{
    public Sample Values { get; } = new(Trials.Select(trial => trial.Value).OfType<double>());

    public Sample Gains { get; } = new(Trials.Select(trial => trial.Gain).OfType<double>());

    public Sample Seconds { get; } = new(Trials.Select(trial => trial.Seconds).OfType<double>());

    public Sample Queries { get; } = new(Trials.Select(trial => (double?)trial.Queries).OfType<double>());

    /// <summary>Its total gain over the total that the best known values gain; null if they gain nothing.</summary>
    public double? Share =>
        Gains.Mean + Gaps.Mean > 1e-9 * Math.Abs(Values.Mean ?? 0) ? Gains.Mean / (Gains.Mean + Gaps.Mean) : null;
}

/// <summary>All algorithms on one problem.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Cells">One summary for each algorithm.</param>
/// <param name="Pairs">Every pair of algorithms.</param>
/// <param name="Instances">The number of instances with a result.</param>
/// <param name="Proven">The number of them whose best known value is a proven optimum.</param>
internal sealed record ProblemSummary(
    Variant Problem,
    IReadOnlyList<CellSummary> Cells,
    IReadOnlyList<PairedComparison> Pairs,
    int Instances,
    int Proven
);

/// <summary>The statistics of a study, worked out once for every table and chart.</summary>
internal sealed class StudySummary
{
    public StudySummary(StudyPlan plan, IReadOnlyList<TrialRecord> records)
    {
        ILookup<string, TrialRecord> byProblem = records.ToLookup(record => record.Problem);
        Problems =
        [
            .. plan.Problems.Select(problem => Summarize(problem, plan.Algorithms, [.. byProblem[problem.Name]])),
        ];
    }

    public IReadOnlyList<ProblemSummary> Problems { get; }

    private static ProblemSummary Summarize(
        Variant problem,
        IReadOnlyList<Variant> algorithms,
        List<TrialRecord> records
    )
    {
        List<TrialRecord> successes = records.FindAll(record => record.Value is not null);
        ILookup<int, TrialRecord> byInstance = successes.ToLookup(InstanceOf);
        var best = byInstance.ToDictionary(
            runs => runs.Key,
            runs => Math.Max(problem.BestKnown ?? double.NegativeInfinity, runs.Max(ValueOf))
        );
        ILookup<string, TrialRecord> byAlgorithm = successes.ToLookup(record => record.Algorithm);
        CellSummary[] cells =
        [
            .. algorithms.Select(algorithm => new CellSummary(
                algorithm,
                [.. byAlgorithm[algorithm.Name]],
                new Sample(
                    byAlgorithm[algorithm.Name]
                        .Select(record =>
                            PairedComparison.IsTie(best[InstanceOf(record)], ValueOf(record))
                                ? 0
                                : best[InstanceOf(record)] - ValueOf(record)
                        )
                ),
                records.Count(record => record.Algorithm == algorithm.Name && record.Value is null)
            )),
        ];
        List<PairedComparison> pairs = PairedComparison.AllPairs([
            .. cells.Select(cell => (cell.Algorithm.Name, cell.Trials.ToDictionary(record => record.Trial, ValueOf))),
        ]);
        return new ProblemSummary(
            problem,
            cells,
            pairs,
            byInstance.Count,
            byInstance.Count(runs => runs.Any(record => record.IsOptimal))
        );

        int InstanceOf(TrialRecord record) => problem.InstanceOf(record.Trial);

        static double ValueOf(TrialRecord record) => record.Value.GetValueOrDefault();
    }
}
