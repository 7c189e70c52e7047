using ScottPlot;
using ScottPlot.TickGenerators;

namespace BiGreedy.Harness;

/// <summary>An algorithm's steps in a chart.</summary>
internal sealed record StepLine(Variant Algorithm, IReadOnlyList<Step> Steps, int Failures)
{
    public string Label => Chart.Marked(Algorithm.Name, Failures);
}

/// <summary>Lines that move in steps along a logarithmic axis, each in the band of its quartiles.</summary>
internal sealed record StepChart(string Title, string Across, string Up)
{
    private const double BandOpacity = 0.14;

    public bool IsPercentAcross { get; init; }

    public bool IsPercentUp { get; init; }

    public bool IsLogarithmicUp { get; init; }

    /// <summary>Whether the lines are shares of a whole, which rise from 0.</summary>
    public bool IsDistribution { get; init; }

    /// <summary>Places along the bottom that are in view, whatever the lines.</summary>
    public IReadOnlyList<double> Landmarks { get; init; } = [];

    /// <summary>A level to draw a rule at, and so to keep in view.</summary>
    public double? Reference { get; init; }

    /// <summary>Levels below this are cut off, unless a line ends there.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    public Chart Draw(IReadOnlyList<StepLine> lines, Palette palette)
    {
        var chart = Chart.WithLegend(Title, Across, Up, [.. lines.Select(line => line.Label)]);
        Plot plot = chart.Plot;
        IEnumerable<double> budgets = lines.SelectMany(line => line.Steps).Select(step => step.From).Concat(Landmarks);
        (double left, double right) = LogAxis.Fit(plot.Axes.Bottom, budgets.Select(Math.Log10), IsPercentAcross);
        (double bottom, double top) = FitLevels(plot.Axes.Left, lines);
        var view = new AxisLimits(left, right, bottom, top);
        if (Reference is { } level)
        {
            plot.Add.HorizontalLine(Height(level), 1, Colors.Gray);
        }

        foreach (StepLine line in lines)
        {
            DrawBand(plot, line, view, palette.ColourOf(line.Algorithm));
        }

        // Markers come first: one that is drawn after a dashed line inherits the dashes, and Skia complains of that.
        foreach ((int index, StepLine line) in lines.Index())
        {
            DrawMarker(plot, line, view, (index + 1.0) / (lines.Count + 1), palette);
        }

        foreach (StepLine line in lines.Where(line => IsDistribution || line.Steps.Count > 0))
        {
            ScottPlot.Plottables.Scatter drawn = plot.Add.ScatterLine(
                Stairs(line, step => step.Level, view),
                palette.ColourOf(line.Algorithm)
            );
            (drawn.LineWidth, drawn.LinePattern) = (1.8f, palette.PatternOf(line.Algorithm));
        }

        plot.Axes.SetLimits(view);
        return chart;
    }

    /// <summary>It starts where both quartiles exist.</summary>
    private void DrawBand(Plot plot, StepLine line, AxisLimits view, Color colour)
    {
        line = line with { Steps = [.. line.Steps.Where(step => double.IsFinite(step.High - step.Low))] };
        if (line.Steps.Any(step => step.Low != step.High))
        {
            ScottPlot.Plottables.Polygon band = plot.Add.Polygon([
                .. Stairs(line, step => step.High, view),
                .. Stairs(line, step => step.Low, view).Reverse(),
            ]);
            (band.FillColor, band.LineWidth) = (colour.WithOpacity(BandOpacity), 0);
        }
    }

    /// <summary>Lines often lie on top of each other, so each has its marker at another share of the way.</summary>
    private void DrawMarker(Plot plot, StepLine line, AxisLimits view, double markerShare, Palette palette)
    {
        (Color colour, MarkerShape shape) = (palette.ColourOf(line.Algorithm), palette.MarkerOf(line.Algorithm));
        plot.Legend.ManualItems.Add(
            new LegendItem
            {
                LabelText = line.Label,
                LineStyle = new LineStyle { Color = colour, Width = 1.8f },
                MarkerStyle = new MarkerStyle(shape, 8, colour),
            }
        );
        Coordinates[] stairs = Stairs(line, step => step.Level, view);
        if (stairs.Length == 0)
        {
            return;
        }

        double across = stairs[0].X + (IsDistribution ? markerShare * (view.Right - stairs[0].X) : 0);
        Coordinates marked = IsDistribution
            ? new(across, stairs.Last(corner => corner.X <= across).Y)
            : stairs.First(corner => corner.Y == stairs[^1].Y);
        plot.Add.Marker(marked, shape, 8, colour);
    }

    private Coordinates[] Stairs(StepLine line, Func<Step, double> levelOf, AxisLimits view)
    {
        List<Coordinates> corners = IsDistribution
            ? [new(line.Steps is [var first, ..] ? Math.Log10(first.From) : view.Left, 0)]
            : [];
        foreach (Step step in line.Steps)
        {
            // What lies far outside is drawn just outside.
            double height = Math.Clamp(
                Height(levelOf(step)),
                view.Bottom - view.VerticalSpan,
                view.Top + view.VerticalSpan
            );
            corners.AddRange(corners is [.., var last] ? [last with { X = Math.Log10(step.From) }] : []);
            corners.Add(new(Math.Log10(step.From), height));
        }

        return corners is [.., var end] ? [.. corners, end with { X = view.Right }] : [];
    }

    private double Height(double level) => IsLogarithmicUp ? Math.Log10(level) : level;

    private (double Bottom, double Top) FitLevels(IYAxis axis, IReadOnlyList<StepLine> lines)
    {
        List<double> levels = IsDistribution ? [0, 1] : [];
        levels.AddRange(Reference is { } reference ? [reference] : []);
        foreach (IReadOnlyList<Step> steps in lines.Select(line => line.Steps).Where(steps => steps.Count > 0))
        {
            levels.AddRange([Math.Max(Floor, steps[0].Level), steps[^1].Low, steps[^1].Level, steps[^1].High]);
        }

        double[] heights = [.. levels.Select(Height).Where(double.IsFinite)];
        if (IsLogarithmicUp)
        {
            return LogAxis.Fit(axis, heights, IsPercentUp);
        }

        if (IsPercentUp)
        {
            axis.TickGenerator = new NumericAutomatic
            {
                LabelFormatter = share => InvariantText.Invariant($"{Math.Round(100 * share, 8) + 0.0}%"),
            };
        }

        return SeriesChart.Limits(heights);
    }
}
