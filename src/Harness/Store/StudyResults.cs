namespace BiGreedy.Harness;

/// <summary>The results in a study's folder.</summary>
public sealed class StudyResults
{
    private readonly Lazy<StudySummary> summary;

    private StudyResults(string folder, Manifest manifest)
    {
        (Folder, Manifest, Plan) = (folder, manifest, manifest.ToPlan());
        using var store = ResultFolder.Join(folder, Plan);
        Records = [.. Plan.All().Select(store.Load).OfType<TrialRecord>()];
        summary = new(() => new StudySummary(Plan, Records));
    }

    /// <summary>Every finished trial, failed ones included, by problem, trial and algorithm.</summary>
    public IReadOnlyList<TrialRecord> Records { get; }

    internal string Folder { get; }

    internal Manifest Manifest { get; }

    internal StudyPlan Plan { get; }

    internal StudySummary Summary => summary.Value;

    internal IEnumerable<TrialRecord> Failures => Records.Where(record => record.Error is not null);

    /// <summary>Reads a folder, whether or not its run has finished. The definition and its input files are not needed.</summary>
    /// <exception cref="InvalidProblemException">The folder holds no study.</exception>
    public static StudyResults Open(string folder) => new(folder, Manifest.Read(folder));

    /// <summary>Writes report.html, the charts, and the tables as CSV, Markdown and LaTeX.</summary>
    public void WriteReport() => Report.Write(this);
}
