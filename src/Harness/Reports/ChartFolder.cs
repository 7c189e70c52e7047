using System.Text.RegularExpressions;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>A chart that is yet to be drawn.</summary>
internal sealed record ChartOrder(string Title, Func<Chart> Draw);

/// <summary>A chart that has been written. Its path is relative to the report.</summary>
internal sealed record SavedChart(string Title, string Path, string Svg);

/// <summary>A report's charts as numbered files.</summary>
internal sealed partial class ChartFolder(string resultsFolder)
{
    private const string Name = "charts";

    private readonly string folder = Path.Join(resultsFolder, Name);
    private readonly HashSet<string> written = [];

    public SavedChart[] Save(IEnumerable<ChartOrder> group)
    {
        AtomicFile.CreateFolder(folder);
        ChartOrder[] orders = [.. group];
        string[] names = [.. orders.Select((order, k) => $"{written.Count + k + 1:D2}-{FileNames.Slug(order.Title)}")];
        written.UnionWith(names);
        var saved = new SavedChart[orders.Length];
        Workers.ForEach(orders.Length, Environment.ProcessorCount, k =>
        {
            using Chart chart = orders[k].Draw();
            string svg = chart.Save(Path.Join(folder, names[k]));
            saved[k] = new(
                orders[k].Title,
                $"{Name}/{names[k]}.svg",
                svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            );
        });
        return saved;
    }

    /// <summary>Removes the charts of an earlier report, and no file of another name.</summary>
    public void RemoveStale()
    {
        foreach (string path in Directory.GetFiles(folder))
        {
            if (
                ChartFile().IsMatch(Path.GetFileName(path)) && !written.Contains(Path.GetFileNameWithoutExtension(path))
            )
            {
                File.Delete(path);
            }
        }
    }

    [GeneratedRegex(@"^\d{2,}-[a-z0-9-]+\.(svg|png)$")]
    private static partial Regex ChartFile();
}
