namespace BiGreedy;

/// <summary>
/// Bian, Buhmann and Krause (2019): average the two peaks by their gains. Needs a DR-submodular objective.
/// </summary>
internal sealed class DrDoubleGreedyRule : IRule
{
    public Strategy Choose(Slice lower, Slice upper, Interval range)
    {
        (double a, double b, double gainA, double gainB) = SlicePeaks.Of(lower, upper, range);
        return Strategy.Pure(
            gainB == 0 ? a
            : gainA == 0 ? b
            : range.Clamp(((gainA * a) + (gainB * b)) / (gainA + gainB))
        );
    }
}
