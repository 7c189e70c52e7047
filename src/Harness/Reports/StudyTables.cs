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
                    cell.Values.Margin(),
                    cell.Gains.Mean,
                    cell.Gains.Margin(),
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
