using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>
/// Writes Table 1 and Figure 2. These files are committed, so they hold no timings, and no digits that depend on the
/// processor.
/// </summary>
internal static class Table1Files
{
    private static readonly Dictionary<string, string> Titles = new()
    {
        ["nqp_strong"] = "Strong DR-SM NQP",
        ["nqp_weak"] = "Weak DR-SM NQP",
        ["softmax"] = "Strong DR-SM softmax",
    };

    public static ReportTable Table(StudyRecords results) =>
        new(
            [
                new("algorithm", "Mean value"),
                .. results.Plan.Problems.Select(problem => new ReportColumn(problem.Name, problem.Name, "F6")),
            ],
            [
                .. results.Plan.Algorithms.Select(
                    (algorithm, k) =>
                        (object?[])
                            [
                                algorithm.Name,
                                .. results.Summary.Problems.Select(problem =>
                                    TrialTables.Rounded(problem.Cells[k].Values.Mean, 6)
                                ),
                            ]
                ),
            ]
        );

    public static void Write(StudyRecords results, string folder, string comparison)
    {
        TableExport.WriteCsv(Path.Join(folder, TrialTables.Table1File), Table(results));
        TrialTables.WritePortable(results.Records, folder);
        AtomicFile.WriteText(Path.Join(folder, "comparison.md"), writer => writer.Write(comparison));

        var palette = new Palette(results.Plan.Algorithms);
        IReadOnlyList<ProblemSummary> problems = new StudySummary(
            results.Plan,
            [.. results.Results.Select(Rounded)]
        ).Problems;
        Workers.ForEach(2 * problems.Count, Environment.ProcessorCount, index =>
        {
            (ProblemSummary problem, bool isGain) = (problems[index / 2], index % 2 == 1);
            string name = problem.Problem.Name;
            using Chart chart = BoxChart.Of(
                Titles.GetValueOrDefault(name, name),
                isGain ? "gain over the better corner" : "objective value",
                problem.Cells,
                cell => isGain ? cell.Gains : cell.Values,
                palette
            );
            chart.Save(Path.Join(folder, $"{(isGain ? "gain" : "figure2")}-{FileNames.Slug(name)}"));
        });
    }

    private static TrialResult Rounded(TrialResult result) =>
        result with
        {
            Record = result.Record with
            {
                Value = TrialTables.Rounded(result.Record.Value),
                Gain = TrialTables.Rounded(result.Record.Gain),
            },
        };
}
