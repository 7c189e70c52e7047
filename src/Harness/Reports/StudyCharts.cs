namespace BiGreedy.Harness;

/// <summary>Chooses the charts of a study's report.</summary>
internal sealed class StudyCharts(StudyPlan plan, StudySummary summary)
{
    private const int ProblemsPerShareChart = 3;

    private static readonly AxisStyle Gain = new("mean gain", false);
    private static readonly AxisStyle Seconds = new("median seconds", true);

    private static readonly (AxisStyle Axis, Func<CellSummary, double?> Of)[] Measures =
    [
        (Gain, cell => cell.Gains.Mean),
        (new("mean queries", true), cell => cell.Queries.Mean),
        (Seconds, cell => cell.Seconds.Median),
    ];

    private readonly Palette palette = new(plan.Algorithms);

    public IEnumerable<ChartOrder> Shares() =>
        summary
            .Problems.Chunk(ProblemsPerShareChart)
            .Select(problems => new ChartOrder(ShareChart.Title, () => ShareChart.Of(problems, palette)));

    public IEnumerable<ChartOrder> Overview() => new OverviewCharts(summary.Standings, palette).All();

    public IEnumerable<ChartOrder> For(ProblemSummary problem)
    {
        if (problem.Instances == 0)
        {
            return [];
        }

        string name = Chart.Label(problem.Problem.Name, 32);
        string title = $"{name}: gain";
        Series[] series =
        [
            .. problem
                .Cells.GroupBy(cell => cell.Algorithm.Group)
                .Select(cells =>
                    SeriesOf(cells.Key, [.. cells.Select(cell => (cell.Seconds.Median, cell))], cell => cell.Gains.Mean)
                ),
        ];
        return
        [
            new(title, () =>
                BoxChart.Of(title, "gain over the better corner", problem.Cells, cell => cell.Gains, palette)
            ),
            Order($"{name}: quality against time", Seconds, Gain, series),
            .. new AnytimeCharts(problem, palette).All(),
        ];
    }

    /// <summary>
    /// Each measure against each swept number, of a problem or of an algorithm, with the other parameters held.
    /// </summary>
    public IEnumerable<ChartOrder> Scaling()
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
            where setting.Text is null
            select new Observation(
                entry.Problem.Name,
                entry.Cell.Algorithm.NameWithout(setting.Parameter),
                setting,
                entry.Cell
            );
        return from sweep in byProblem.Concat(byAlgorithm).GroupBy(seen => (seen.Problem, seen.Setting.Parameter))
            from measure in Measures
            let series = sweep
                .GroupBy(seen => seen.Line)
                .Select(line =>
                    SeriesOf(line.Key, [.. line.Select(seen => ((double?)seen.Setting.Value, seen.Cell))], measure.Of)
                )
                .ToArray()
            where series.Any(line => line.Points.Count > 1)
            select Order(
                $"{sweep.Key.Problem}: {measure.Axis.Caption} against {sweep.Key.Parameter}",
                new(sweep.Key.Parameter, true),
                measure.Axis,
                series
            );
    }

    private static Series SeriesOf(
        string name,
        List<(double? Across, CellSummary Cell)> cells,
        Func<CellSummary, double?> up
    )
    {
        IEnumerable<(double, double)> points =
            from entry in cells
            let height = up(entry.Cell)
            where entry.Across is not null && height is not null
            select (entry.Across.GetValueOrDefault(), height.Value);
        return new Series(name, cells[0].Cell.Algorithm, [.. points], cells.Sum(entry => entry.Cell.Failures));
    }

    private ChartOrder Order(string title, AxisStyle across, AxisStyle up, Series[] series) =>
        new(title, () => SeriesChart.Of(title, across, up, series, palette));

    private sealed record Observation(string Problem, string Line, Setting Setting, CellSummary Cell);
}
