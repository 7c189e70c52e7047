using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>All algorithms on one problem.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Cells">One summary for each algorithm.</param>
/// <param name="Pairs">Every pair of algorithms.</param>
/// <param name="Yardsticks">One for each instance with a result.</param>
internal sealed record ProblemSummary(
    Variant Problem,
    IReadOnlyList<CellSummary> Cells,
    IReadOnlyList<PairedComparison> Pairs,
    IReadOnlyList<Yardstick> Yardsticks
)
{
    public int Instances => Yardsticks.Count;

    public int Proven => Yardsticks.Count(yardstick => yardstick.IsProven);

    public string? Warning =>
        Yardsticks is [{ Refutation: { } bound }, ..]
            ? InvariantText.Invariant(
                $"The best_known of {SafeText.Quoted(Problem.Name)}, {Problem.BestKnown}, is not used, "
                    + $"since it is above the proven bound {bound:G10}. Check that it belongs to this problem."
            )
            : null;
}

/// <summary>The statistics of a study, worked out once for every table and chart.</summary>
internal sealed class StudySummary
{
    public StudySummary(StudyPlan plan, IReadOnlyList<TrialResult> results)
    {
        ILookup<string, TrialResult> byProblem = results.ToLookup(result => result.Record.Problem);
        Problems = [.. plan.Problems.Select(problem => Summarize(problem, plan.Algorithms, byProblem[problem.Name]))];
    }

    public IReadOnlyList<ProblemSummary> Problems { get; }

    public IReadOnlyList<Standing> Standings => field ??= Standing.Of(Problems);

    private static ProblemSummary Summarize(
        Variant problem,
        IReadOnlyList<Variant> algorithms,
        IEnumerable<TrialResult> results
    )
    {
        var yardsticks = results
            .Select(result => result.Record)
            .Where(record => record.Value is not null)
            .GroupBy(record => problem.InstanceOf(record.Trial))
            .ToDictionary(records => records.Key, records => Yardstick.Of([.. records], problem.BestKnown));
        ILookup<string, ScoredTrial> byAlgorithm = results
            .Select(result => new ScoredTrial(
                result,
                yardsticks.GetValueOrDefault(problem.InstanceOf(result.Record.Trial))
            ))
            .ToLookup(run => run.Record.Algorithm);
        CellSummary[] cells =
        [
            .. algorithms.Select(algorithm => new CellSummary(problem, algorithm, [.. byAlgorithm[algorithm.Name]])),
        ];
        List<PairedComparison> pairs = PairedComparison.AllPairs(
            [
                .. cells.Select(cell =>
                    (
                        cell.Algorithm.Name,
                        cell.Trials.ToDictionary(record => record.Trial, record => record.Value.GetValueOrDefault())
                    )
                ),
            ],
            copies: cells.Where(cell => cell.AreCopies).Select(cell => cell.Algorithm.Name).ToHashSet()
        );
        return new ProblemSummary(problem, cells, pairs, [.. yardsticks.Values]);
    }
}
