using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>A study's folder: its manifest, its records, and the lock that keeps a second run out.</summary>
internal sealed class ResultFolder : IRecordStore, IDisposable
{
    private static readonly TimeSpan LeftoverAge = TimeSpan.FromHours(1);

    private readonly StudyPlan plan;
    private readonly FileStream? claim;

    private ResultFolder(string folder, StudyPlan plan, FileStream? claim)
    {
        (Folder, this.plan, this.claim) = (Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)), plan, claim);
        Records = new RecordFiles(Path.Join(Folder, "records"), plan);
    }

    public string Folder { get; }

    public RecordFiles Records { get; }

    /// <summary>
    /// Where instance files wait for a command. Cluster tasks keep theirs apart, since a new run clears its own.
    /// </summary>
    public string ScratchFolder => Path.Join(Folder, claim is null ? "slurm" : "scratch");

    public static bool IsOne(string folder) =>
        File.Exists(Path.Join(folder, Manifest.FileName)) && Directory.Exists(Path.Join(folder, "records"));

    /// <summary>Takes the folder for one run. The operating system releases the lock, however the run ends.</summary>
    public static ResultFolder Claim(string folder, StudyPlan plan)
    {
        AtomicFile.CreateFolder(folder);
        AtomicFile.RequireWritable(Path.Join(folder, Manifest.FileName));
        var store = new ResultFolder(folder, plan, Lock(folder));
        try
        {
            // This refuses to overwrite a later release's folder, or another program's manifest.
            _ = File.Exists(Path.Join(folder, Manifest.FileName)) ? Manifest.Read(folder) : null;
            AtomicFile.CreateFolder(store.Records.Folder);
            store.RemoveLeftovers();
            store.WriteManifest();
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Opens the folder without its lock, to read it or to add records for the run that holds the lock.
    /// </summary>
    public static ResultFolder Join(string folder, StudyPlan plan) => new(folder, plan, null);

    /// <summary>The trials that have not yet succeeded, under their own time limit or one that did as well.</summary>
    public List<TrialId> FindMissing()
    {
        List<TrialId> missing = [.. plan.All().Where(Records.IsMissing)];
        Records.AdoptFromShorterLimits(missing);
        return missing.FindAll(Records.IsMissing);
    }

    public void Save(TrialId id, TrialResult result) => Records.Save(id, result);

    public IReadOnlyList<TrialResult> LoadAll() =>
        [.. plan.All().Select(id => Records.Load(id)?.WithoutPoint()).OfType<TrialResult>()];

    /// <summary>
    /// Names the machines of the records so far, so it is written again when a run ends. Returns those records.
    /// </summary>
    public IReadOnlyList<TrialResult> WriteManifest()
    {
        IReadOnlyList<TrialResult> results = LoadAll();
        StoreJson.Write(
            Path.Join(Folder, Manifest.FileName),
            Manifest.Of(plan, Folder, results),
            StoreJson.Default.Manifest
        );
        return results;
    }

    public void Dispose()
    {
        if (
            claim is not null
            && Directory.Exists(ScratchFolder)
            && !Directory.EnumerateFileSystemEntries(ScratchFolder).Any()
        )
        {
            Directory.Delete(ScratchFolder);
        }

        claim?.Dispose();
    }

    private static FileStream Lock(string folder)
    {
        try
        {
            return new FileStream(
                Path.Join(folder, ".lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (IOException)
        {
            throw new Place(folder).Fault(
                "Another run is using this folder. Wait for it to end, or choose another with --out."
            );
        }
    }

    /// <summary>
    /// Removes what a killed run left, and only files with the names that a run gives. A recent one may be a cluster
    /// task's.
    /// </summary>
    private void RemoveLeftovers()
    {
        IEnumerable<string> partial = Directory
            .EnumerateFiles(Records.Folder, $".*{AtomicFile.TemporarySuffix}")
            .Where(path => DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > LeftoverAge);
        IEnumerable<string> instances = Directory.Exists(ScratchFolder)
            ? Directory
                .EnumerateFiles(ScratchFolder, "*.json")
                .Where(path => Guid.TryParseExact(Path.GetFileNameWithoutExtension(path), "N", out _))
            : [];
        foreach (string path in partial.Concat(instances).ToList())
        {
            File.Delete(path);
        }
    }
}
