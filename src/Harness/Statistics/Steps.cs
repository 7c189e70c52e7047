namespace BiGreedy.Harness;

/// <summary>A level that holds from a budget on, with the quartiles around it where there are any.</summary>
internal readonly record struct Step(double From, double Level, double Low, double High);

/// <summary>Sums up many trials as a function that moves in steps.</summary>
internal static class Steps
{
    /// <summary>About as many as a chart has room for. Each is exact where it starts.</summary>
    private const int MostSteps = 200;

    /// <summary>
    /// The share of the numbers that are at most each of them. Infinite ones count in the whole alone.
    /// </summary>
    public static List<Step> Distribution(IEnumerable<double> numbers)
    {
        double[] sorted = [.. numbers.Order()];
        List<Step> steps = [];
        int count = 0;
        foreach (double from in Thinned(sorted.Where(double.IsFinite)))
        {
            while (count < sorted.Length && sorted[count] <= from)
            {
                count++;
            }

            double share = (double)count / sorted.Length;
            steps.Add(new Step(from, share, share, share));
        }

        return steps;
    }

    /// <summary>
    /// The median of the highest level that each trial had reached by each budget. A trial that has none yet, or has
    /// failed, is below all others, so the steps start once half of the trials have a level.
    /// </summary>
    public static List<Step> MedianOfBest(IReadOnlyList<(double Budget, double Level)[]> trials)
    {
        List<Step> steps = [];
        foreach (double from in Thinned(trials.SelectMany(trial => trial).Select(point => point.Budget).Order()))
        {
            double[] levels = [.. trials.Select(trial => BestBy(trial, from)).Order()];
            int last = levels.Length - 1;

            // No mean of two neighbours is taken, since one may be infinite.
            var step = new Step(from, levels[levels.Length / 2], levels[last / 4], levels[last - (last / 4)]);
            if (double.IsFinite(step.Level) && (steps.Count == 0 || step != steps[^1] with { From = from }))
            {
                steps.Add(step);
            }
        }

        return steps;
    }

    private static double BestBy((double Budget, double Level)[] trial, double budget) =>
        trial
            .Where(point => point.Budget <= budget)
            .Select(point => point.Level)
            .DefaultIfEmpty(double.NegativeInfinity)
            .Max();

    /// <summary>
    /// Of positive numbers in rising order, the first, and the last of each stretch on a logarithmic axis.
    /// </summary>
    private static List<double> Thinned(IEnumerable<double> rising)
    {
        List<double> all = [.. rising.Distinct()];
        if (all.Count <= MostSteps)
        {
            return all;
        }

        double stretch = Math.Log(all[^1] / all[0]) / MostSteps;
        return
        [
            .. all.GroupBy(number => Math.Ceiling(Math.Log(number / all[0]) / stretch)).Select(group => group.Last()),
        ];
    }
}
