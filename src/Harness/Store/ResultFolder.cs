using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>
/// A study's folder: a manifest, and one small file for each finished trial, renamed into place.
/// Whenever a run dies, each record is whole or absent.
/// </summary>
internal sealed class ResultFolder : IRecordStore, IDisposable
{
    private static readonly TimeSpan LeftoverAge = TimeSpan.FromHours(1);

    private readonly StudyPlan plan;
    private readonly FileStream? claim;

    private ResultFolder(string folder, StudyPlan plan, FileStream? claim) =>
        (Folder, this.plan, this.claim) = (Path.GetFullPath(folder), plan, claim);

    public string Folder { get; }

    /// <summary>
    /// Where instance files wait for a command. Cluster tasks keep theirs apart, since a new run clears its own.
    /// </summary>
    public string ScratchFolder => Path.Join(Folder, claim is null ? "slurm" : "scratch");

    private string RecordFolder => Path.Join(Folder, "records");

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
            AtomicFile.CreateFolder(store.RecordFolder);
            store.RemoveLeftovers();
            StoreJson.Write(Path.Join(folder, Manifest.FileName), Manifest.Of(plan), StoreJson.Default.Manifest);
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

    /// <summary>The trials that have not yet succeeded.</summary>
    public List<TrialId> Missing() => [.. plan.All().Where(IsMissing)];

    public bool IsMissing(TrialId id) => Load(id)?.Value is null;

    /// <summary>A trial's record, or null if it is absent or damaged, as after a power cut.</summary>
    public TrialRecord? Load(TrialId id)
    {
        try
        {
            StoredTrial? stored = File.Exists(PathOf(id))
                ? JsonSerializer.Deserialize(File.ReadAllBytes(PathOf(id)), StoreJson.Default.StoredTrial)
                : null;
            bool isSound =
                stored?.Key == plan.Key(id)
                && stored.Record
                    is { Error: not null, Value: null }
                        or { Error: null, Value: not null, Gain: not null, Seconds: not null };
            TrialRecord names = plan.Blank(id);
            return isSound && stored is not null
                ? stored.Record with
                {
                    Problem = names.Problem,
                    Algorithm = names.Algorithm,
                    Trial = id.Trial,
                }
                : null;
        }
        catch (Exception exception) when (exception is JsonException or FileNotFoundException)
        {
            return null;
        }
    }

    public void Save(TrialId id, TrialRecord record) =>
        StoreJson.Write(
            PathOf(id),
            new StoredTrial(FormatVersion.Current, plan.Key(id), record),
            StoreJson.Default.StoredTrial,
            flushToDisk: false
        );

    public void Forget(TrialId id) => File.Delete(PathOf(id));

    public IReadOnlyList<TrialRecord> LoadAll() => [.. plan.All().Select(Load).OfType<TrialRecord>()];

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

    private string PathOf(TrialId id) => Path.Join(RecordFolder, $"{plan.Key(id)}.json");

    /// <summary>
    /// Removes what a killed run left, and only files with the names that a run gives. A recent one may be a cluster
    /// task's.
    /// </summary>
    private void RemoveLeftovers()
    {
        IEnumerable<string> partial = Directory
            .EnumerateFiles(RecordFolder, $".*{AtomicFile.TemporarySuffix}")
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
