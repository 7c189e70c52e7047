namespace BiGreedy.Harness;

/// <summary>Chooses the charts of a study's report.</summary>
internal sealed class StudyCharts(StudyPlan plan, StudySummary summary)
{
    private const int ProblemsPerShareChart = 3;

    private static readonly (AxisStyle Axis, Func<CellSummary, double?> Of)[] Measures =
    [
        (new("mean gain", false), cell => cell.Gains.Mean),
        (new("mean queries", true), cell => cell.Queries.Mean),
        (new("median seconds", true), cell => cell.Seconds.Median),
    ];

    private readonly Palette palette = new(plan.Algorithms);

    public IEnumerable<Chart> Shares() =>
        summary.Problems.Chunk(ProblemsPerShareChart).Select(problems => ShareChart.Of(problems, palette));

    public IEnumerable<Chart> For(ProblemSummary problem)
    {
        string name = problem.Problem.Name;
        if (problem.Instances == 0)
        {
            yield break;
        }

        yield return BoxChart.Of(
            $"{name}: gain",
            "gain over the better corner",
            [.. problem.Cells.Select(cell => (cell.Algorithm, cell.Gains))],
            palette
        );
        Series[] series =
        [
            .. problem
                .Cells.GroupBy(cell => cell.Algorithm.Group)
                .Select(cells => new Series(
                    cells.Key,
                    cells.First().Algorithm,
                    Points(cells.Select(cell => (cell.Seconds.Median, cell.Gains.Mean)))
                )),
        ];
        yield return SeriesChart.Of(
            $"{name}: quality against time",
            Measures[2].Axis,
            Measures[0].Axis,
            series,
            palette
        );
    }

    /// <summary>
    /// Each measure against each swept parameter, of a problem or of an algorithm, with the other parameters held.
    /// </summary>
    public IEnumerable<Chart> Scaling()
    {
        var cells = summary
            .Problems.SelectMany(problem => problem.Cells.Select(cell => (problem.Problem, Cell: cell)))
            .ToList();
        IEnumerable<Observation> byProblem =
            from entry in cells
            from setting in entry.Problem.Settings
            select new Observation(
                entry.Problem.NameWithout(setting.Parameter),
                entry.Cell.Algorithm.Name,
                setting,
                entry.Cell
            );
        IEnumerable<Observation> byAlgorithm =
            from entry in cells
            from setting in entry.Cell.Algorithm.Settings
            select new Observation(
                entry.Problem.Name,
                entry.Cell.Algorithm.NameWithout(setting.Parameter),
                setting,
                entry.Cell
            );
        foreach (
            IGrouping<(string Problem, string Parameter), Observation> sweep in byProblem
                .Concat(byAlgorithm)
                .GroupBy(seen => (seen.Problem, seen.Setting.Parameter))
        )
        {
            foreach ((AxisStyle axis, Func<CellSummary, double?> measure) in Measures)
            {
                Series[] series =
                [
                    .. sweep
                        .GroupBy(seen => seen.Line)
                        .Select(line => new Series(
                            line.Key,
                            line.First().Cell.Algorithm,
                            Points(line.Select(seen => ((double?)seen.Setting.Value, measure(seen.Cell))))
                        )),
                ];
                if (series.Any(line => line.Points.Count > 1))
                {
                    yield return SeriesChart.Of(
                        $"{sweep.Key.Problem}: {axis.Caption} against {sweep.Key.Parameter}",
                        new(sweep.Key.Parameter, true),
                        axis,
                        series,
                        palette
                    );
                }
            }
        }
    }

    private static List<(double X, double Y)> Points(IEnumerable<(double? X, double? Y)> points) =>
        [
            .. points
                .Where(point => point is (not null, not null))
                .Select(point => (point.X.GetValueOrDefault(), point.Y.GetValueOrDefault())),
        ];

    private sealed record Observation(string Problem, string Line, Setting Setting, CellSummary Cell);
}
