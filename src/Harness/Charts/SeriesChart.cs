using ScottPlot;

namespace BiGreedy.Harness;

/// <summary>An algorithm's points in a chart.</summary>
internal sealed record Series(
    string Name,
    Variant Algorithm,
    IReadOnlyList<(double X, double Y)> Points,
    int Failures = 0
)
{
    public string Label => Chart.Marked(Name, Failures);
}

/// <summary>An axis's caption, and whether it is logarithmic where all its values are positive.</summary>
internal readonly record struct AxisStyle(string Caption, bool PrefersLogarithm);

/// <summary>Points joined by lines, one series for each algorithm.</summary>
internal static class SeriesChart
{
    public static Chart Of(string title, AxisStyle across, AxisStyle up, IReadOnlyList<Series> series, Palette palette)
    {
        bool logX = across.PrefersLogarithm && series.All(line => line.Points.All(point => point.X > 0));
        bool logY = up.PrefersLogarithm && series.All(line => line.Points.All(point => point.Y > 0));
        var chart = Chart.WithLegend(title, across.Caption, up.Caption, [.. series.Select(line => line.Label)]);
        List<Coordinates> all = [];
        foreach (Series line in series.Where(line => line.Points.Count > 0))
        {
            Coordinates[] points =
            [
                .. line
                    .Points.OrderBy(point => point.X)
                    .Select(point => new Coordinates(
                        logX ? Math.Log10(point.X) : point.X,
                        logY ? Math.Log10(point.Y) : point.Y
                    )),
            ];
            ScottPlot.Plottables.Scatter drawn = chart.Plot.Add.Scatter(points, palette.ColourOf(line.Algorithm));
            (drawn.LegendText, drawn.MarkerShape, drawn.MarkerSize, drawn.LineWidth) = (
                line.Label,
                palette.MarkerOf(line.Algorithm),
                9,
                points.Length > 1 ? 1.8f : 0
            );
            all.AddRange(points);
        }

        (double left, double right) = logX
            ? LogAxis.Fit(chart.Plot.Axes.Bottom, all.Select(point => point.X))
            : Limits([.. all.Select(point => point.X)]);
        (double bottom, double top) = logY
            ? LogAxis.Fit(chart.Plot.Axes.Left, all.Select(point => point.Y))
            : Limits([.. all.Select(point => point.Y)]);
        chart.Plot.Axes.SetLimits(left, right, bottom, top);
        return chart;
    }

    /// <summary>A range around the values that has a width even if they are all equal.</summary>
    public static (double Low, double High) Limits(double[] values)
    {
        (double low, double high) = values.Length > 0 ? (values.Min(), values.Max()) : (0, 0);
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double margin =
            high - low > 1e-7 * size ? 0.06 * (high - low)
            : size > 0 ? 0.05 * size
            : 1;
        return (low - margin, high + margin);
    }
}
