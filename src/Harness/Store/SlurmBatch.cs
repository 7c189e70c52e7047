namespace BiGreedy.Harness;

/// <summary>
/// What one submission's tasks are to do. Task k runs the trials whose records have the keys in list k.
/// </summary>
internal sealed record SlurmBatch(int FormatVersion, string Definition, string Folder, IReadOnlyList<string[]> Tasks);
