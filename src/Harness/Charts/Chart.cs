using System.Text.RegularExpressions;
using BiGreedy.Formats;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace BiGreedy.Harness;

/// <summary>A plot in the house style, saved as PNG and as SVG whose bytes depend on nothing but its content.</summary>
internal sealed partial class Chart : IDisposable
{
    private const int PngScale = 2;
    private const int LabelLength = 44;

    /// <summary>Two names of this length fit side by side in a legend.</summary>
    private const int NameLength = 30;

    private readonly int width;
    private readonly int height;

    static Chart()
    {
        Fonts.FontResolvers.Insert(0, new ChartFont());
        Fonts.Default = ChartFont.Name;
    }

    public Chart(string title, string across, string up, int width = 560, int height = 400)
    {
        (Title, this.width, this.height) = (title, width, height);
        Plot.Title(Label(title, width / 10), size: 15);
        Plot.XLabel(Label(across), size: 14);
        Plot.YLabel(Label(up), size: 14);
        Plot.Axes.Bottom.Label.Bold = Plot.Axes.Left.Label.Bold = false;
        Plot.Axes.Bottom.TickLabelStyle.FontSize = Plot.Axes.Left.TickLabelStyle.FontSize = 13;
        Plot.Axes.Right.MinimumSize = 24;
        Plot.Grid.MajorLineColor = Color.FromHex("#E6E6E6");
        Plot.Legend.FontSize = 12;
        Plot.Legend.ShadowColor = Colors.Transparent;
        Plot.Legend.OutlineWidth = 0;
    }

    public Plot Plot { get; } = new();

    public string Title { get; }

    /// <summary>A chart with its legend below, where it takes no width from the plot.</summary>
    public static Chart WithLegend(string title, string across, string up, IReadOnlyList<string> labels)
    {
        const int PlotHeight = 370,
            RowHeight = 21,
            LettersPerRow = 74,
            LettersPerSymbol = 7;
        int perRow = Math.Max(
            1,
            LettersPerRow / (labels.Select(label => label.Length).DefaultIfEmpty().Max() + LettersPerSymbol)
        );
        var chart = new Chart(
            title,
            across,
            up,
            height: PlotHeight + (RowHeight * ((labels.Count + perRow - 1) / perRow))
        );
        chart.Plot.ShowLegend(Edge.Bottom);
        chart.Plot.Legend.Orientation = Orientation.Horizontal;
        return chart;
    }

    /// <summary>A long text loses its middle, since variants differ at the end of their names.</summary>
    public static string Label(string text, int length = LabelLength) =>
        SafeText.Visible(text.Length <= length ? text : $"{text[..(length / 2)]}…{text[^((length - 1) / 2)..]}");

    /// <summary>An algorithm's name, with a mark that no shortening takes off if any of its trials failed.</summary>
    public static string Marked(string name, int failures) =>
        Label(name, NameLength) + (failures > 0 ? $" ({failures} failed)" : "");

    /// <summary>Names the positions 0, 1, 2 and so on of an axis.</summary>
    public static void Categories(IAxis axis, IEnumerable<string> labels) =>
        axis.TickGenerator = new NumericManual([.. labels.Select((label, k) => new Tick(k, label))]);

    /// <summary>Writes the path with each of the two extensions, and returns the SVG.</summary>
    public string Save(string pathWithoutExtension)
    {
        string svg = Tidy(Plot.GetSvgXml(width, height), Path.GetFileName(pathWithoutExtension));
        AtomicFile.WriteText($"{pathWithoutExtension}.svg", writer => writer.Write(svg), flushToDisk: false);
        Plot.ScaleFactor = PngScale;
        using Image image = Plot.GetImage(PngScale * width, PngScale * height);
        AtomicFile.Write(
            $"{pathWithoutExtension}.png",
            stream => stream.Write(image.GetImageBytes(ImageFormat.Png)),
            flushToDisk: false
        );
        return svg;
    }

    public void Dispose() => Plot.Dispose();

    [GeneratedRegex("(?<=<clipPath id=\"|clip-path=\"url\\(#)[^\")]+")]
    private static partial Regex ClipId();

    /// <summary>
    /// Numbers the clips within this chart, not the process; lets the picture scale; and names fonts to fall back on.
    /// </summary>
    private string Tidy(string svg, string name)
    {
        Dictionary<string, string> ids = [];
        svg = ClipId().Replace(svg, id => ids[id.Value] = ids.GetValueOrDefault(id.Value) ?? $"{name}-clip{ids.Count}");
        return svg.Insert(svg.IndexOf("<svg ", StringComparison.Ordinal) + 5, $"viewBox=\"0 0 {width} {height}\" ")
            .Replace(
                $" font-family=\"{ChartFont.Name}\"",
                $" font-family=\"{ChartFont.Name}, Verdana, sans-serif\"",
                StringComparison.Ordinal
            )
            .ReplaceLineEndings("\n");
    }
}
