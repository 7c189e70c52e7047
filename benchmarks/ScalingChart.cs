using System.Text.Json;
using BiGreedy.Harness;

namespace BiGreedy.Benchmarks;

internal static class ScalingChart
{
    /// <summary>Draws a JSON object of lists of [n, seconds].</summary>
    public static void Save(string dataPath, string pathWithoutExtension)
    {
        Dictionary<string, double[][]> lines = JsonSerializer.Deserialize<Dictionary<string, double[][]>>(
            File.ReadAllText(dataPath)
        ) ?? [];
        Series[] series =
        [
            .. lines.Select(line => new Series(
                line.Key,
                new Variant(line.Key, [], ""),
                [.. line.Value.Select(point => (point[0], point[1]))]
            )),
        ];
        using Chart chart = SeriesChart.Of(
            "One GAME sweep",
            new("variables", true),
            new("seconds", true),
            series,
            new Palette([.. series.Select(line => line.Algorithm)])
        );
        chart.Save(pathWithoutExtension);
    }
}
