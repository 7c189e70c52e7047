namespace BiGreedy.Harness;

/// <summary>The results in a study's folder.</summary>
public sealed class StudyResults
{
    private readonly string folder;
    private readonly Manifest manifest;

    private StudyResults(string folder, Manifest manifest, IReadOnlyList<TrialResult>? loaded = null)
    {
        (this.folder, this.manifest) = (folder, manifest);
        StudyPlan plan = manifest.ToPlan(folder);
        using var store = ResultFolder.Join(folder, plan);
        Content = new StudyRecords(plan, loaded ?? store.LoadAll());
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

    /// <summary>The point of one of these records. Null for a failure, and above 10,000 variables.</summary>
    public IReadOnlyList<double>? ReadPoint(TrialRecord record)
    {
        ArgumentNullException.ThrowIfNull(record);
        using var store = ResultFolder.Join(folder, Content.Plan);
        return Content.Plan.Find(record.Problem, record.Algorithm, record.Trial) is { } id
            ? store.Records.Load(id)?.Details.X
            : null;
    }

    /// <summary>Writes report.html, the charts, and the tables as CSV, Markdown and LaTeX.</summary>
    public void WriteReport() => Report.Write(Content, manifest, folder);

    /// <summary>Runs trials into a folder, and then writes its report. A stopped run gets only its manifest.</summary>
    internal static StudyResults After(Action running, ResultFolder store)
    {
        try
        {
            running();
        }
        catch (OperationCanceledException)
        {
            store.WriteManifest();
            throw;
        }

        IReadOnlyList<TrialResult> loaded = store.WriteManifest();
        var results = new StudyResults(store.Folder, Manifest.Read(store.Folder), loaded);
        results.WriteReport();
        return results;
    }
}
