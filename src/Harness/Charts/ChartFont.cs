using ScottPlot;
using SkiaSharp;

namespace BiGreedy.Harness;

/// <summary>
/// Serves the embedded DejaVu Sans for every font, so that charts need none on the system and come out the same
/// everywhere.
/// </summary>
internal sealed class ChartFont : IFontResolver
{
    public const string Name = "DejaVu Sans";

    private static readonly Lazy<SKTypeface> Regular = new(() => Load("DejaVuSans.ttf"));
    private static readonly Lazy<SKTypeface> Bold = new(() => Load("DejaVuSans-Bold.ttf"));

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        CreateTypeface(fontName, weight >= FontWeight.SemiBold, false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) =>
        fontName != Name ? null : (bold ? Bold : Regular).Value;

    private static SKTypeface Load(string resource) =>
        SKTypeface.FromStream(typeof(ChartFont).Assembly.GetManifestResourceStream(resource));
}
