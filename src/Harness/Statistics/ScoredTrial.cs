namespace BiGreedy.Harness;

/// <summary>
/// A finished trial with its instance's yardstick, which is null if every trial on that instance failed.
/// </summary>
internal sealed record ScoredTrial(TrialResult Result, Yardstick? Yardstick)
{
    public TrialRecord Record => Result.Record;

    /// <summary>Infinite for a failure.</summary>
    public double RelativeGap => Record.Value is { } value ? GapOf(value) : double.PositiveInfinity;

    /// <summary>The budget at which it first came within a relative gap; infinite if it never did.</summary>
    public double BudgetToReach(double gap, Measure measure) =>
        Result.Curve.Where(point => GapOf(point.Value) <= gap).Min(measure.Of) ?? double.PositiveInfinity;

    public double GapOf(double value) => Yardstick?.RelativeGap(value) ?? double.PositiveInfinity;
}
