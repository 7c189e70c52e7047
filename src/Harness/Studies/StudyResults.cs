using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>The results in a study's folder.</summary>
public sealed class StudyResults
{
    private readonly string folder;
    private readonly Manifest manifest;

    private StudyResults(string folder, Manifest manifest)
    {
        (this.folder, this.manifest) = (folder, manifest);
        StudyPlan plan = manifest.ToPlan();
        using var store = ResultFolder.Join(folder, plan);
        Content = new StudyRecords(plan, store.LoadAll());
    }

    /// <summary>Every finished trial, failed ones included, by problem, trial and algorithm.</summary>
    public IReadOnlyList<TrialRecord> Records => Content.Records;

    internal StudyRecords Content { get; }

    /// <summary>
    /// Reads a folder, whether or not its run has finished. The definition and its input files are not needed.
    /// </summary>
    /// <exception cref="InvalidProblemException">The folder holds no study.</exception>
    public static StudyResults Open(string folder)
    {
        ArgumentNullException.ThrowIfNull(folder);
        return new StudyResults(folder, Manifest.Read(folder));
    }

    /// <summary>Writes report.html, the charts, and the tables as CSV, Markdown and LaTeX.</summary>
    public void WriteReport() => Report.Write(Content, manifest, folder);

    /// <summary>Opens a folder whose run has just ended, and writes its table of trials and its report.</summary>
    internal static StudyResults Conclude(string folder)
    {
        StudyResults results = Open(folder);
        object?[] header =
        [
            "problem",
            "algorithm",
            "trial",
            "value",
            "gain",
            "upper_bound",
            "optimal",
            "queries",
            "seconds",
            "error",
        ];
        CsvOutput.Write(Path.Join(folder, "trials.csv"), results.Records.Select(Row).Prepend(header));
        results.WriteReport();
        return results;

        static object?[] Row(TrialRecord record) =>
            [
                record.Problem,
                record.Algorithm,
                record.Trial,
                record.Value,
                record.Gain,
                record.UpperBound,
                record.IsOptimal,
                record.Queries,
                record.Seconds,
                record.Error,
            ];
    }
}
