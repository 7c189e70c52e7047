namespace BiGreedy.Harness;

/// <summary>What one submission's tasks are to do.</summary>
/// <param name="FormatVersion">The version of this file.</param>
/// <param name="Definition">The definition's full path.</param>
/// <param name="Folder">The results folder's full path.</param>
/// <param name="Algorithms">The algorithms as they were at submission, before any task wrote a file.</param>
/// <param name="Tasks">For each task, the keys of its trials' records.</param>
internal sealed record SlurmBatch(
    int FormatVersion,
    string Definition,
    string Folder,
    IReadOnlyList<Variant> Algorithms,
    IReadOnlyList<string[]> Tasks
);
