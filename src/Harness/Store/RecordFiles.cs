using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>
/// One small file for each finished trial, renamed into place. Whenever a run dies, each is whole or absent.
/// </summary>
internal sealed class RecordFiles(string folder, StudyPlan plan)
{
    private const string Ending = ".json";

    /// <summary>For a failure that someone other than the trial's runner concludes. A record overrules it.</summary>
    private const string PresumedEnding = ".presumed";

    public string Folder => folder;

    /// <summary>A trial's result, or null if it is absent, stale, or damaged as after a power cut.</summary>
    public TrialResult? Load(TrialId id) => Read(id, plan.Key(id), Ending) ?? Read(id, plan.Key(id), PresumedEnding);

    public bool IsMissing(TrialId id) => Load(id)?.Record.Value is null;

    public void Save(TrialId id, TrialResult result) => Write(id, result, Ending);

    /// <summary>Leaves the record's own name free, since a network file system may yet show a record there.</summary>
    public void PresumeFailed(TrialId id, string cause) =>
        Write(id, new TrialResult(plan.Blank(id) with { Error = cause }, TrialDetails.None), PresumedEnding);

    public void ForgetFailure(TrialId id)
    {
        File.Delete(PathOf(plan.Key(id), PresumedEnding));
        if (Load(id) is { Record.Error: not null })
        {
            File.Delete(PathOf(plan.Key(id), Ending));
        }
    }

    /// <summary>Listing a folder makes a network file system look at it again.</summary>
    public List<string> ListKeys() =>
        [.. Directory.EnumerateFiles(folder, $"*{Ending}").Select(path => Path.GetFileNameWithoutExtension(path))];

    /// <summary>
    /// Fills gaps with results that were finished under a shorter time limit, and did not depend on it.
    /// </summary>
    public void AdoptFromShorterLimits(IEnumerable<TrialId> missing)
    {
        ILookup<(string, string), string[]> stored = ListKeys()
            .Order(StringComparer.Ordinal)
            .Select(key => key.Split('-'))
            .Where(parts => parts.Length == 3)
            .ToLookup(parts => (parts[0], parts[2]));
        foreach (TrialId id in missing)
        {
            Variant algorithm = plan.Algorithms[id.Algorithm];
            TrialResult? earlier = stored[(plan.Problems[id.Problem].Fingerprint, $"{id.Trial}")]
                .Where(parts =>
                    parts[1].StartsWith(algorithm.Lineage ?? algorithm.Fingerprint, StringComparison.Ordinal)
                )
                .Select(parts => Read(id, string.Join('-', parts), Ending))
                .FirstOrDefault(result => result?.Details.SufficientLimit <= algorithm.TimeLimit);
            if (earlier is not null)
            {
                Save(id, earlier);
            }
        }
    }

    private string PathOf(string key, string ending) => Path.Join(folder, key + ending);

    private void Write(TrialId id, TrialResult result, string ending) =>
        StoreJson.Write(
            PathOf(plan.Key(id), ending),
            new StoredTrial(FormatVersion.Current, plan.Key(id), result.Record, result.Details),
            StoreJson.Default.StoredTrial,
            flushToDisk: false
        );

    private TrialResult? Read(TrialId id, string key, string ending)
    {
        if (Deserialize(PathOf(key, ending)) is not { } stored || stored.Key != key)
        {
            return null;
        }

        TrialDetails details = stored.Details ?? TrialDetails.None;
        bool isFailure = stored.Record is { Error: not null, Value: null };
        bool isSuccess = stored.Record is { Error: null, Value: not null, Gain: not null, Seconds: not null };
        if (!isFailure && !(isSuccess && details.HoldsFor(plan.Algorithms[id.Algorithm])))
        {
            return null;
        }

        // The record may have been made under other names.
        TrialRecord names = plan.Blank(id);
        return new(
            stored.Record with
            {
                Problem = names.Problem,
                Algorithm = names.Algorithm,
                Trial = id.Trial,
            },
            details
        );
    }

    private static StoredTrial? Deserialize(string path)
    {
        try
        {
            return File.Exists(path)
                ? JsonSerializer.Deserialize(File.ReadAllBytes(path), StoreJson.Default.StoredTrial)
                : null;
        }
        catch (Exception exception) when (exception is JsonException or FileNotFoundException)
        {
            return null;
        }
    }
}
