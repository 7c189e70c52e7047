namespace BiGreedy.Harness;

/// <summary>One algorithm on one problem. The samples are of its successful trials.</summary>
internal sealed class CellSummary
{
    /// <summary>A gain below this share of the values is rounding.</summary>
    private const double LeastGain = 1e-9;

    public CellSummary(Variant problem, Variant algorithm, IReadOnlyList<ScoredTrial> runs)
    {
        (Algorithm, Runs) = (algorithm, runs);
        Trials = [.. runs.Select(run => run.Record).Where(record => record.Value is not null)];
        Values = new(Trials.Select(trial => trial.Value).OfType<double>());
        Gains = new(Trials.Select(trial => trial.Gain).OfType<double>());
        Seconds = new(Trials.Select(trial => trial.Seconds).OfType<double>());
        Queries = new(Trials.Select(trial => (double?)trial.Queries).OfType<double>());
        Gaps = new(
            runs.Select(run => run.Record.Value is { } value ? run.Yardstick?.Gap(value) : null).OfType<double>()
        );
        AreCopies =
            problem.IsOneInstance && Values.Values.All(value => PairedComparison.IsTie(value, Values.Values[0]));
    }

    public Variant Algorithm { get; }

    /// <summary>Its finished trials, failed ones included.</summary>
    public IReadOnlyList<ScoredTrial> Runs { get; }

    public IReadOnlyList<TrialRecord> Trials { get; }

    public int Failures => Runs.Count - Trials.Count;

    public Sample Values { get; }

    public Sample Gains { get; }

    /// <summary>How far each value lies below the best known one of its instance.</summary>
    public Sample Gaps { get; }

    public Sample Seconds { get; }

    public Sample Queries { get; }

    /// <summary>Whether its trials gave one value on one instance, and so are one observation and no sample.</summary>
    public bool AreCopies { get; }

    /// <summary>
    /// Its total gain over the total that the best known values gain; null if they gain nothing. A failed trial gains
    /// nothing, so that failing on the hard instances earns no better share.
    /// </summary>
    public double? Share
    {
        get
        {
            double gained = Gains.Values.Sum();
            double lost = Runs.Where(run => run.Record.Value is null)
                .Sum(run => Math.Max(0, run.Yardstick?.AttainableGain ?? 0));
            double attainable = gained + Gaps.Values.Sum() + lost;
            return attainable > LeastGain * Math.Abs(Values.Values.Sum()) ? gained / attainable : null;
        }
    }

    /// <summary>Half the width of the 95% interval of one of its samples.</summary>
    public double? Margin(Sample sample) => AreCopies ? null : sample.Margin();
}
