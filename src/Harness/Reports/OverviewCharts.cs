namespace BiGreedy.Harness;

/// <summary>The charts that compare the algorithms over all problems at once.</summary>
internal sealed class OverviewCharts(IReadOnlyList<Standing> standings, Palette palette)
{
    /// <summary>The relative gap within which a trial counts as solved, for the profile of times.</summary>
    private const double SolvedGap = 0.01;

    public IEnumerable<ChartOrder> All()
    {
        if (standings[0].Runs.Count == 0)
        {
            yield break;
        }

        yield return Targets(Measure.Time, standings);
        yield return Order(
            new StepChart(
                "Quality profile: trials that end within a gap",
                "gap, as a share of the attainable gain",
                "share of trials"
            )
            {
                IsPercentAcross = true,
                Landmarks = [Standing.Targets[^1], 1],
            },
            standings.Select(standing => (standing, standing.Runs.Select(GapInView)))
        );
        yield return Order(
            new StepChart(
                InvariantText.Invariant($"Performance profile: time to a gap of {SolvedGap:0%}"),
                "time over that of the fastest",
                "share of trials"
            )
            {
                Landmarks = [1, 10],
            },
            standings.Zip(Standing.TimeRatios(standings, SolvedGap), (standing, ratios) =>
                (standing, ratios.AsEnumerable())
            )
        );
        Standing[] counting =
        [
            .. standings.Where(standing =>
                standing.Runs.Any(run => run.Result.Curve.Any(point => point.Queries is not null))
            ),
        ];
        if (counting.Length > 0)
        {
            yield return Targets(Measure.Queries, counting);
        }
    }

    /// <summary>The axis runs from the last target to the better corner.</summary>
    private static double GapInView(ScoredTrial run) =>
        run.RelativeGap > 1 ? double.PositiveInfinity : Math.Max(Standing.Targets[^1], run.RelativeGap);

    private ChartOrder Targets(Measure measure, IEnumerable<Standing> shown) =>
        Order(
            new StepChart($"Anytime share of targets against {measure.Name}", measure.Unit, "share of targets reached"),
            shown.Select(standing => (standing, standing.BudgetsToTargets(measure)))
        );

    private ChartOrder Order(StepChart chart, IEnumerable<(Standing Standing, IEnumerable<double> Numbers)> samples)
    {
        StepChart shares = chart with { IsDistribution = true, IsPercentUp = true };
        StepLine[] lines =
        [
            .. samples.Select(sample => new StepLine(
                sample.Standing.Algorithm,
                Steps.Distribution(sample.Numbers),
                sample.Standing.Failures
            )),
        ];
        return new ChartOrder(chart.Title, () => shares.Draw(lines, palette));
    }
}
