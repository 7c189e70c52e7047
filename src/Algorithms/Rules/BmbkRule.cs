namespace BiGreedy;

/// <summary>
/// Bian, Mirzasoleiman, Buhmann and Krause (2017): take the peak that gains more. Needs a submodular objective.
/// </summary>
internal sealed class BmbkRule : IRule
{
    public Strategy Choose(Slice lower, Slice upper, Interval range)
    {
        var peaks = SlicePeaks.Of(lower, upper, range);
        return Strategy.Pure(peaks.GainA >= peaks.GainB ? peaks.A : peaks.B);
    }
}
