namespace BiGreedy.Harness;

/// <summary>What each algorithm had reached on one problem by each time, and by each number of queries.</summary>
internal sealed class AnytimeCharts(ProblemSummary problem, Palette palette)
{
    /// <summary>A gap below this share of the attainable gain is drawn there, since 0 has no logarithm.</summary>
    private const double LeastGap = 1e-4;

    public IEnumerable<ChartOrder> All() =>
        new[] { Measure.Time, Measure.Queries }
            .SelectMany(measure => new[] { Values(measure), Bounds(measure) })
            .OfType<ChartOrder>();

    /// <summary>Several instances are put on one scale. One instance keeps its own values.</summary>
    private ChartOrder? Values(Measure measure)
    {
        Yardstick? only = problem.Problem.IsOneInstance ? problem.Yardsticks[0] : null;
        List<StepLine> lines = Lines(measure, (run, point) =>
            only is null ? 1 - Math.Max(0, run.GapOf(point.Value)) : point.Value
        );
        var chart = new StepChart(
            Title("value", measure),
            measure.Unit,
            only is null ? "share of the attainable gain" : "best value"
        )
        {
            IsPercentUp = only is null,
            Reference = only?.Best ?? 1,
            Floor = only is null ? 0 : only.Best - Math.Abs(only.AttainableGain),
        };
        return Order(chart, lines);
    }

    /// <summary>A bound falls, so the steps are made of its negative, which rises as a value does.</summary>
    private ChartOrder? Bounds(Measure measure)
    {
        List<StepLine> lines = Lines(measure, (run, point) =>
                point.Bound is { } bound ? Math.Min(-LeastGap, run.GapOf(bound)) : null
            )
            .ConvertAll(line =>
                line with
                {
                    Steps = [.. line.Steps.Select(step => new Step(step.From, -step.Level, -step.High, -step.Low))],
                }
            );
        var chart = new StepChart(Title("bound", measure), measure.Unit, "(bound − best) / attainable gain")
        {
            IsPercentUp = true,
            IsLogarithmicUp = true,
        };
        return Order(chart, lines);
    }

    private string Title(string quantity, Measure measure) =>
        $"{Chart.Label(problem.Problem.Name, 24)}: anytime {quantity} against {measure.Name}";

    private ChartOrder? Order(StepChart chart, List<StepLine> lines) =>
        lines.Exists(line => line.Steps.Count > 0)
            ? new ChartOrder(chart.Title, () => chart.Draw(lines, palette))
            : null;

    /// <summary>One for each algorithm that has such points at all.</summary>
    private List<StepLine> Lines(Measure measure, Func<ScoredTrial, CurvePoint, double?> levelOf)
    {
        List<StepLine> lines = [];
        foreach (CellSummary cell in problem.Cells)
        {
            List<(double Budget, double Level)[]> trials = [.. cell.Runs.Select(Points)];
            if (trials.Exists(points => points.Length > 0))
            {
                lines.Add(new StepLine(cell.Algorithm, Steps.MedianOfBest(trials), cell.Failures));
            }
        }

        return lines;

        (double Budget, double Level)[] Points(ScoredTrial run) =>
            [
                .. from point in run.Result.Curve
                let budget = measure.Of(point)
                let level = levelOf(run, point)
                where budget is not null && level is not null
                select (budget.Value, level.Value),
            ];
    }
}
