namespace BiGreedy.Harness;

/// <summary>A study's finished trials, in the plan's order, with their statistics.</summary>
internal sealed class StudyRecords(StudyPlan plan, IReadOnlyList<TrialRecord> records)
{
    private readonly Lazy<StudySummary> summary = new(() => new StudySummary(plan, records));

    public StudyPlan Plan => plan;

    public IReadOnlyList<TrialRecord> Records => records;

    public StudySummary Summary => summary.Value;

    public IEnumerable<TrialRecord> Failures => records.Where(record => record.Error is not null);
}
