using ScottPlot;

namespace BiGreedy.Harness;

/// <summary>
/// One colour and marker for each algorithm, kept across a study's charts. The colours are Okabe and Ito's, then Tol's,
/// both made for colour-blind readers.
/// </summary>
internal sealed class Palette(IReadOnlyList<Variant> algorithms)
{
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#E69F00",
        "#009E73",
        "#CC79A7",
        "#56B4E9",
        "#D55E00",
        "#332288",
        "#999933",
        "#882255",
        "#44AA99",
        "#555555",
        "#DDCC77",
    ];

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown,
        MarkerShape.OpenCircle,
        MarkerShape.OpenSquare,
        MarkerShape.OpenTriangleUp,
        MarkerShape.OpenDiamond,
        MarkerShape.Eks,
        MarkerShape.OpenTriangleDown,
    ];

    private readonly List<string> groups = [.. algorithms.Select(algorithm => algorithm.Group).Distinct()];

    public Color ColourOf(Variant algorithm) =>
        Color.FromHex(Colours[groups.IndexOf(algorithm.Group) % Colours.Length]);

    /// <summary>Tells apart the lines of one colour.</summary>
    public LinePattern PatternOf(Variant algorithm)
    {
        LinePattern[] patterns = [LinePattern.Solid, LinePattern.DenselyDashed, LinePattern.Dotted];
        int earlier = algorithms
            .TakeWhile(other => other.Name != algorithm.Name)
            .Count(other => ColourOf(other) == ColourOf(algorithm));
        return patterns[earlier % patterns.Length];
    }

    /// <summary>The variants of one algorithm share its colour, and differ by marker.</summary>
    public MarkerShape MarkerOf(Variant algorithm) =>
        Markers[algorithms.TakeWhile(other => other.Name != algorithm.Name).Count() % Markers.Length];
}
