namespace BiGreedy.Harness;

/// <summary>The tables of a study's report.</summary>
internal static class StudyTables
{
    private static readonly ReportColumn Problem = new("problem", "Problem");
    private static readonly ReportColumn Algorithm = new("algorithm", "Algorithm");

    public static ReportTable Summary(IEnumerable<ProblemSummary> problems) =>
        new(
            [
                Problem,
                Algorithm,
                new("trials", "Trials", "D"),
                new("failed", "Failed", "D"),
                new("mean_value", "Mean value", "G8"),
                new("value_ci95", "± 95%", "G3"),
                new("mean_gain", "Mean gain", "G5"),
                new("gain_ci95", "± 95%", "G3"),
                new("mean_gap_to_best", "Gap to best", "G3"),
                new("share_of_gain", "Share", "0.00%"),
                new("times_best", "Best", "D"),
                new("mean_queries", "Queries", "F0"),
                new("median_seconds", "Seconds", "G3"),
            ],
            [
                .. from problem in problems
                from cell in problem.Cells
                select new object?[]
                {
                    problem.Problem.Name,
                    cell.Algorithm.Name,
                    cell.Trials.Count,
                    cell.Failures,
                    cell.Values.Mean,
                    cell.Margin(cell.Values),
                    cell.Gains.Mean,
                    cell.Margin(cell.Gains),
                    cell.Gaps.Mean,
                    cell.Share,
                    cell.Gaps.Values.Count(gap => gap == 0),
                    cell.Queries.Mean,
                    cell.Seconds.Median,
                },
            ]
        );

    public static ReportTable Pairs(IEnumerable<ProblemSummary> problems) =>
        new(
            [
                Problem,
                new("first", "First"),
                new("second", "Second"),
                new("mean_difference", "First - second", "G4"),
                new("simultaneous_ci95", "± 95%", "G3"),
                new("holm_p", "Holm p", "G2"),
                new("wins", "Wins", "D"),
                new("ties", "Ties", "D"),
                new("losses", "Losses", "D"),
            ],
            [
                .. from problem in problems
                from pair in problem.Pairs
                select new object?[]
                {
                    problem.Problem.Name,
                    pair.First,
                    pair.Second,
                    pair.Differences.Mean,
                    pair.Margin,
                    pair.AdjustedP,
                    pair.Wins,
                    pair.Ties,
                    pair.Losses,
                },
            ]
        );

    /// <summary>The algorithms over all problems, the best first.</summary>
    public static ReportTable Ranking(IEnumerable<Standing> standings) =>
        new(
            [
                Algorithm,
                new("mean_rank", "Mean rank", "F2"),
                new("mean_share_of_gain", "Mean share", "0.00%"),
                new("targets_reached", "Targets", "0.0%"),
                new("times_best", "Best", "D"),
                new("failed", "Failed", "D"),
                new("median_seconds", "Seconds", "G3"),
            ],
            [
                .. from standing in standings
                orderby standing.Ranks.Mean, standing.MedianSeconds
                select new object?[]
                {
                    standing.Algorithm.Name,
                    standing.Ranks.Mean,
                    standing.MeanShare,
                    standing.TargetsReached,
                    standing.TimesBest,
                    standing.Failures,
                    standing.MedianSeconds,
                },
            ]
        );

    /// <summary>Each algorithm's share of the attainable gain, with a row for each problem.</summary>
    public static ReportTable Shares(IReadOnlyList<ProblemSummary> problems)
    {
        ReportColumn[] columns =
        [
            .. problems[0]
                .Cells.Select(cell => new ReportColumn(
                    cell.Algorithm.Name,
                    Formats.SafeText.Visible(cell.Algorithm.Name),
                    "0.00%"
                )),
        ];
        return new(
            [Problem, .. columns],
            [.. problems.Select(problem => (object?[])[problem.Problem.Name, .. problem.Cells.Select(Shown)])]
        );

        string Shown(CellSummary cell) => Chart.Marked(columns[0].Show(cell.Share), cell.Failures);
    }

    /// <summary>One row for each distinct failure, with the trials that it struck.</summary>
    public static ReportTable Failures(IEnumerable<TrialRecord> failures) =>
        new(
            [Problem, Algorithm, new("trials", "Trials"), new("error", "Cause")],
            [
                .. failures
                    .GroupBy(record => (record.Problem, record.Algorithm, record.Error))
                    .Select(group =>
                        new object?[]
                        {
                            group.Key.Problem,
                            group.Key.Algorithm,
                            Formats.SafeText.Excerpt(string.Join(", ", group.Select(record => record.Trial)), 30),
                            group.Key.Error?.ReplaceLineEndings(" "),
                        }
                    ),
            ]
        );
}
