using ScottPlot;

namespace BiGreedy.Harness;

/// <summary>
/// The share of the attainable gain that each algorithm reaches, with a column of bars for each problem.
/// </summary>
internal static class ShareChart
{
    public const string Title = "Share of the attainable gain";

    private const double ColumnPitch = 1.42;

    public static Chart Of(IReadOnlyList<ProblemSummary> problems, Palette palette)
    {
        IReadOnlyList<CellSummary> rows = problems[0].Cells;
        var chart = new Chart(Title, "", "", 230 + (220 * problems.Count), 120 + (25 * rows.Count));
        for (int column = 0; column < problems.Count; column++)
        {
            for (int row = 0; row < rows.Count; row++)
            {
                Draw(
                    chart.Plot,
                    column * ColumnPitch,
                    row,
                    problems[column].Cells[row],
                    palette.ColourOf(rows[row].Algorithm)
                );
            }
        }

        Chart.Categories(chart.Plot.Axes.Left, rows.Select(cell => Chart.Label(cell.Algorithm.Name, 28)));
        chart.Plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericManual([
            .. problems.Select(
                (problem, column) =>
                    new Tick(
                        (column * ColumnPitch) + 0.5,
                        $"{Chart.Label(problem.Problem.Name, 24)}\n{problem.Proven} of {problem.Instances} "
                            + $"optima proven"
                    )
            ),
        ]);
        chart.Plot.Axes.Bottom.MinimumSize = 50;
        chart.Plot.Axes.SetLimits(-0.03, problems.Count * ColumnPitch, rows.Count - 0.4, -0.6);
        chart.Plot.HideGrid();
        return chart;
    }

    private static void Draw(Plot plot, double left, int row, CellSummary cell, Color colour)
    {
        double? share = cell.Share;
        Bar(1, Color.FromHex("#EEEEEE"));
        Bar(Math.Clamp(share ?? 0, 0, 1), colour);

        // Only a full share may read as 100%.
        string text = share switch
        {
            null => "n/a",
            < 0 => "< 0",
            >= 1 => "100%",
            _ => InvariantText.Invariant($"{Math.Min(99.9, 100 * share.Value):F1}%"),
        };
        ScottPlot.Plottables.Text label = plot.Add.Text(text, left + 1.03, row);
        (label.LabelAlignment, label.LabelFontSize, label.LabelFontColor) = (Alignment.MiddleLeft, 12, Colors.Black);

        if (cell.Failures > 0)
        {
            ScottPlot.Plottables.Text mark = plot.Add.Text(
                $"{cell.Failures} of {cell.Runs.Count} failed",
                left + 0.98,
                row
            );
            (mark.LabelAlignment, mark.LabelFontSize, mark.LabelBold) = (Alignment.MiddleRight, 11, true);
            (mark.LabelFontColor, mark.LabelBackgroundColor) = (Color.FromHex("#A02000"), Colors.White);
        }

        void Bar(double length, Color fill)
        {
            ScottPlot.Plottables.Rectangle bar = plot.Add.Rectangle(left, left + length, row - 0.36, row + 0.36);
            (bar.FillColor, bar.LineWidth) = (fill, 0);
        }
    }
}
