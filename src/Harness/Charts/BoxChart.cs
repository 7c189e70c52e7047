using ScottPlot;

namespace BiGreedy.Harness;

/// <summary>
/// Tukey's box plots: quartiles and median, whiskers to the last value within 1.5 box lengths, and dots beyond.
/// </summary>
internal static class BoxChart
{
    private const double HalfWidth = 0.28;

    public static Chart Of(
        string title,
        string quantity,
        IReadOnlyList<CellSummary> cells,
        Func<CellSummary, Sample> sampleOf,
        Palette palette
    )
    {
        List<(Variant Algorithm, Sample Sample)> boxes = [.. cells.Select(cell => (cell.Algorithm, sampleOf(cell)))];
        string[] labels = [.. cells.Select(cell => Chart.Marked(cell.Algorithm.Name, cell.Failures))];

        // Many or long names are easier to read down the side.
        bool isUpright = boxes.Count <= 4 && labels.All(label => label.Length <= 10);
        Chart chart = isUpright
            ? new(title, "", quantity, 460, 400)
            : new(title, quantity, "", 560, 130 + (26 * boxes.Count));
        for (int k = 0; k < boxes.Count; k++)
        {
            if (boxes[k].Sample.Count > 0)
            {
                Draw(chart.Plot, k, boxes[k].Sample, palette.ColourOf(boxes[k].Algorithm), isUpright);
            }
        }

        double[] all = [.. boxes.SelectMany(box => box.Sample.Values).DefaultIfEmpty(0)];
        (double low, double high) = SeriesChart.Limits(all);
        Chart.Categories(isUpright ? chart.Plot.Axes.Bottom : chart.Plot.Axes.Left, labels);
        (isUpright ? chart.Plot.Grid.XAxisStyle : chart.Plot.Grid.YAxisStyle).IsVisible = false;
        chart.Plot.Axes.SetLimits(
            isUpright
                ? new AxisLimits(-0.6, boxes.Count - 0.4, low, high)
                : new AxisLimits(low, high, boxes.Count - 0.4, -0.6)
        );
        return chart;
    }

    private static void Draw(Plot plot, double position, Sample sample, Color colour, bool isUpright)
    {
        (double lower, double median, double upper) = (
            sample.Quantile(0.25),
            sample.Quantile(0.5),
            sample.Quantile(0.75)
        );
        double reach = 1.5 * (upper - lower);
        double[] within =
        [
            .. sample.Values.Where(value => value >= lower - reach && value <= upper + reach).DefaultIfEmpty(median),
        ];
        foreach (
            (double edge, double end) in (ReadOnlySpan<(double, double)>)
                [(lower, Math.Min(lower, within.Min())), (upper, Math.Max(upper, within.Max()))]
        )
        {
            Line(At(0, edge), At(0, end), 1.2f);
            Line(At(-HalfWidth / 2, end), At(HalfWidth / 2, end), 1.2f);
        }

        ScottPlot.Plottables.Rectangle box = plot.Add.Rectangle(
            new CoordinateRect(At(-HalfWidth, lower), At(HalfWidth, upper))
        );
        (box.FillColor, box.LineColor, box.LineWidth) = (colour, Colors.Black, 1.2f);
        Line(At(-HalfWidth, median), At(HalfWidth, median), 2.4f);
        foreach (double outlier in sample.Values.Except(within))
        {
            plot.Add.Marker(At(0, outlier), MarkerShape.FilledCircle, 6, colour);
        }

        Coordinates At(double offset, double value) =>
            isUpright ? new(position + offset, value) : new(value, position + offset);

        void Line(Coordinates from, Coordinates to, float thickness)
        {
            ScottPlot.Plottables.LinePlot line = plot.Add.Line(from, to);
            (line.LineColor, line.LineWidth) = (Colors.Black, thickness);
        }
    }
}
