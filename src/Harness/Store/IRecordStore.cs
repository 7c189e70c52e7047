namespace BiGreedy.Harness;

/// <summary>Where a run puts each trial's record as soon as it has it. Several threads use it at once.</summary>
internal interface IRecordStore
{
    /// <summary>Where instance files wait for a command.</summary>
    string ScratchFolder { get; }

    void Save(TrialId id, TrialResult result);

    IReadOnlyList<TrialResult> LoadAll();
}
