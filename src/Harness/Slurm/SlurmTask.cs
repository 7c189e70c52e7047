namespace BiGreedy.Harness;

/// <summary>An array task as Slurm shows it. Its index is −1 where one line stands for several.</summary>
internal sealed record SlurmTask(string Job, int Index, string State, string Reason)
{
    // Every other state, REQUEUED and COMPLETING among them, means that the task may still write.
    private static readonly string[] FinalStates =
    [
        "BOOT_FAIL",
        "CANCELLED",
        "COMPLETED",
        "DEADLINE",
        "FAILED",
        "NODE_FAIL",
        "OUT_OF_MEMORY",
        "PREEMPTED",
        "TIMEOUT",
    ];

    public bool HasEnded => FinalStates.Contains(State);

    public bool IsPending => State == "PENDING";

    /// <summary>
    /// Slurm accepts a job that exceeds its partition's limits, and leaves it pending for ever. PartitionNodeLimit is
    /// not among these, since it is also shown while a partition's nodes are drained.
    /// </summary>
    public bool CanNeverStart => IsPending && Reason is "PartitionTimeLimit" or "PartitionConfig" or "BadConstraints";

    /// <summary>
    /// Slurm gives this reason to any job that it cannot place at once, until its scheduler has looked.
    /// </summary>
    public bool HasProvisionalReason => Reason == "PartitionConfig";

    /// <summary>Whether it waits for nothing but its turn.</summary>
    public bool IsInLine => Reason is "None" or "Priority" or "Resources" or "JobArrayTaskLimit" or "BeginTime" or "";

    /// <summary>A limit on one job does not lift when other jobs end.</summary>
    public bool AsksTooMuch => Reason.Contains("PerJob", StringComparison.Ordinal);
}
