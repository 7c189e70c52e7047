namespace BiGreedy.Harness;

/// <summary>A study's finished trials, in the plan's order, with their statistics.</summary>
internal sealed class StudyRecords(StudyPlan plan, IReadOnlyList<TrialResult> results)
{
    private readonly Lazy<StudySummary> summary = new(() => new StudySummary(plan, results));

    public StudyPlan Plan => plan;

    public IReadOnlyList<TrialResult> Results => results;

    public IReadOnlyList<TrialRecord> Records { get; } = [.. results.Select(result => result.Record)];

    public StudySummary Summary => summary.Value;

    public IEnumerable<TrialRecord> Failures => Records.Where(record => record.Error is not null);

    /// <summary>What a reader must know before trusting the figures.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            int processors = MachineUse.Of(results).DistinctBy(use => use.Processor).Count();
            string[] mixed =
                processors > 1
                    ? [$"The records come from {processors} kinds of machine, so their times may not be comparable."]
                    : [];
            return
            [
                .. plan.Warnings,
                .. Summary.Problems.Select(problem => problem.Warning).OfType<string>(),
                .. mixed,
            ];
        }
    }
}
