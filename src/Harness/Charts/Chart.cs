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

    public static string Label(string text, int length = LabelLength) =>
        SafeText.Visible(SafeText.Excerpt(text, length));

    /// <summary>Names the positions 0, 1, 2 and so on of an axis.</summary>
    public static void Categories(IAxis axis, IEnumerable<string> names) =>
        axis.TickGenerator = new NumericManual([.. names.Select((name, k) => new Tick(k, Label(name, 28)))]);

    /// <summary>Labels an axis whose coordinates are logarithms to base 10, and returns limits for it.</summary>
    public static (double Low, double High) Logarithmic(IAxis axis, IEnumerable<double> logarithms)
    {
        double[] values = [.. logarithms.DefaultIfEmpty(0)];
        double margin = Math.Max(0.06 * (values.Max() - values.Min()), 0.25 - (0.5 * (values.Max() - values.Min())));
        (double low, double high) = (values.Min() - margin, values.Max() + margin);
        int[] labelled = high - low < 2.2 ? [1, 2, 5] : [1];
        axis.TickGenerator = new NumericManual([
            .. from decade in Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
            from digit in Enumerable.Range(1, 9)
            let isLabelled = labelled.Contains(digit)
            let text = decade is >= -3 and <= 4
                ? InvariantText.Invariant($"{digit * Math.Pow(10, decade):G6}")
                : $"{digit}e{decade}"
            select new Tick(decade + Math.Log10(digit), isLabelled ? text : "", isLabelled),
        ]);
        return (low, high);
    }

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
