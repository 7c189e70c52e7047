using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>
/// Writes Table 1 and Figure 2. These files are committed, so they hold no timings, and no digits that depend on the
/// processor.
/// </summary>
internal static class Table1Files
{
    private const int Decimals = 8;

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
                                .. results.Summary.Problems.Select(problem => Rounded(problem.Cells[k].Values.Mean, 6)),
                            ]
                ),
            ]
        );

    public static void Write(StudyRecords results, string folder, string comparison)
    {
        List<TrialRecord> records =
        [
            .. results.Records.Select(record =>
                record with
                {
                    Value = Rounded(record.Value),
                    Gain = Rounded(record.Gain),
                }
            ),
        ];
        TableExport.WriteCsv(Path.Join(folder, "table1.csv"), Table(results));
        CsvOutput.Write(
            Path.Join(folder, "trials.csv"),
            records
                .Select(record =>
                    new object?[] { record.Problem, record.Algorithm, record.Trial, record.Value, record.Gain }
                )
                .Prepend(["problem", "algorithm", "trial", "value", "gain"])
        );
        AtomicFile.WriteText(Path.Join(folder, "comparison.md"), writer => writer.Write(comparison));

        var palette = new Palette(results.Plan.Algorithms);
        IReadOnlyList<ProblemSummary> problems = new StudySummary(results.Plan, records).Problems;
        Workers.ForEach(2 * problems.Count, Environment.ProcessorCount, index =>
        {
            (ProblemSummary problem, bool isGain) = (problems[index / 2], index % 2 == 1);
            string name = problem.Problem.Name;
            using Chart chart = BoxChart.Of(
                Titles.GetValueOrDefault(name, name),
                isGain ? "gain over the better corner" : "objective value",
                [.. problem.Cells.Select(cell => (cell.Algorithm, isGain ? cell.Gains : cell.Values))],
                palette
            );
            chart.Save(Path.Join(folder, $"{(isGain ? "gain" : "figure2")}-{FileNames.Slug(name)}"));
        });
    }

    // Adding zero turns a negative zero into a plain one.
    private static double? Rounded(double? value, int decimals = Decimals) =>
        value is { } number ? Math.Round(number, decimals) + 0.0 : null;
}
