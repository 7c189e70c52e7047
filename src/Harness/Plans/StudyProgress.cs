namespace BiGreedy.Harness;

/// <summary>How far a run has come.</summary>
/// <param name="Done">The trials finished in this run, failed ones included.</param>
/// <param name="Total">The trials that this run has to do.</param>
public readonly record struct StudyProgress(int Done, int Total);
