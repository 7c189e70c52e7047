namespace BiGreedy.Harness;

/// <summary>The first algorithm's value less the second's, on the trials that both finished.</summary>
/// <param name="First">One algorithm.</param>
/// <param name="Second">The other.</param>
/// <param name="Differences">The differences. Those within rounding count as 0.</param>
internal sealed record PairedComparison(string First, string Second, Sample Differences)
{
    private const double TieTolerance = 1e-9;

    /// <summary>
    /// Half the width of an interval that holds for all of a problem's pairs at once with 95% confidence (Bonferroni).
    /// </summary>
    public double? Margin { get; private init; }

    /// <summary>The paired t-test's p-value, adjusted over a problem's pairs by Holm's method.</summary>
    public double? AdjustedP { get; private init; }

    public int Wins => Differences.Values.Count(difference => difference > 0);

    public int Ties => Differences.Values.Count(difference => difference == 0);

    public int Losses => Differences.Values.Count(difference => difference < 0);

    public static bool IsTie(double a, double b) =>
        Math.Abs(a - b) <= TieTolerance * Math.Max(Math.Abs(a), Math.Abs(b));

    /// <summary>
    /// Every pair of algorithms, given each one's values by trial. Two whose trials are copies of one run have nothing
    /// to test.
    /// </summary>
    public static List<PairedComparison> AllPairs(
        IReadOnlyList<(string Name, Dictionary<int, double> Values)> algorithms,
        HashSet<string>? copies = null
    )
    {
        List<PairedComparison> pairs =
        [
            .. from first in algorithms.Index()
            from second in algorithms.Skip(first.Index + 1)
            let shared = first
                .Item.Values.Keys.Where(second.Values.ContainsKey)
                .Select(trial => (A: first.Item.Values[trial], B: second.Values[trial]))
            select new PairedComparison(
                first.Item.Name,
                second.Name,
                new Sample(shared.Select(values => IsTie(values.A, values.B) ? 0 : values.A - values.B))
            ),
        ];
        int[] tested =
        [
            .. Enumerable
                .Range(0, pairs.Count)
                .Where(k =>
                    pairs[k].Differences.Count > 1 && copies?.IsSupersetOf([pairs[k].First, pairs[k].Second]) != true
                )
                .OrderBy(k => pairs[k].Differences.PValue),
        ];
        double adjusted = 0;
        foreach ((int rank, int k) in tested.Index())
        {
            adjusted = Math.Max(
                adjusted,
                Math.Min(1, (tested.Length - rank) * pairs[k].Differences.PValue.GetValueOrDefault())
            );
            pairs[k] = pairs[k] with
            {
                AdjustedP = adjusted,
                Margin = pairs[k].Differences.Margin(0.05 / tested.Length),
            };
        }

        return pairs;
    }
}
