using System.Collections.Concurrent;

namespace BiGreedy.Harness;

/// <summary>Holds the records of a run that leaves no files.</summary>
internal sealed class MemoryStore(StudyPlan plan) : IRecordStore
{
    private readonly ConcurrentDictionary<TrialId, TrialResult> records = new();

    public string ScratchFolder => Path.GetTempPath();

    public void Save(TrialId id, TrialResult result) => records[id] = result.WithoutPoint();

    public IReadOnlyList<TrialResult> LoadAll() => [.. plan.All().Where(records.ContainsKey).Select(id => records[id])];
}
