using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>The tables with a row for each trial, and for each point of its curve.</summary>
internal static class TrialTables
{
    /// <summary>
    /// A folder with this file holds a reproduction, whose table of trials is committed and so untimed.
    /// </summary>
    public const string Table1File = "table1.csv";

    private const string TrialsFile = "trials.csv";

    /// <summary>Digits beyond these depend on the processor.</summary>
    private const int PortableDecimals = 8;

    public static void Write(StudyRecords results, string folder)
    {
        if (
            results.Plan.Name == Path.GetFileNameWithoutExtension(Table1File)
            && File.Exists(Path.Join(folder, Table1File))
        )
        {
            WritePortable(results.Records, folder);
            return;
        }

        object?[] names = ["problem", "algorithm", "trial"];
        CsvOutput.Write(
            Path.Join(folder, TrialsFile),
            results
                .Records.Select(record =>
                    Row(
                        record,
                        record.Value,
                        record.Gain,
                        record.UpperBound,
                        record.IsOptimal,
                        record.Queries,
                        record.Seconds,
                        record.Error
                    )
                )
                .Prepend([.. names, "value", "gain", "upper_bound", "optimal", "queries", "seconds", "error"])
        );
        CsvOutput.Write(
            Path.Join(folder, "anytime.csv"),
            results
                .Results.SelectMany(
                    result => result.Curve,
                    (result, point) => Row(result.Record, point.Seconds, point.Queries, point.Value, point.Bound)
                )
                .Prepend([.. names, "seconds", "queries", "value", "upper_bound"])
        );
    }

    public static void WritePortable(IEnumerable<TrialRecord> records, string folder) =>
        CsvOutput.Write(
            Path.Join(folder, TrialsFile),
            records
                .Select(record => Row(record, Rounded(record.Value), Rounded(record.Gain)))
                .Prepend(["problem", "algorithm", "trial", "value", "gain"])
        );

    // Adding zero turns a negative zero into a plain one.
    public static double? Rounded(double? value, int decimals = PortableDecimals) =>
        value is { } number ? Math.Round(number, decimals) + 0.0 : null;

    private static object?[] Row(TrialRecord record, params object?[] cells) =>
        [record.Problem, record.Algorithm, record.Trial, .. cells];
}
