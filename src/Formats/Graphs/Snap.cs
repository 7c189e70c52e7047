using System.Text.RegularExpressions;

namespace BiGreedy.Formats;

/// <summary>What the comments of a SNAP edge list declare.</summary>
internal static class Snap
{
    /// <summary>Refuses a file that has fewer edges than it declares. Returns what it says of direction.</summary>
    public static bool? Check(TextStart start, EdgeCollector edges)
    {
        foreach (TextLine line in start.Lines)
        {
            Group declared = GraphDialects.SnapComment().Match(line.Text.Trim()).Groups["edges"];
            if (declared.Success && NumberReader.Guess(declared.Value) > edges.Count)
            {
                throw edges.Miscounted(line.Number, NumberReader.Guess(declared.Value));
            }
        }

        bool Says(string words) => start.Marked.Any(line => line.StartsWith(words, StringComparison.OrdinalIgnoreCase));
        return Says("# Directed") ? true
            : Says("# Undirected") ? false
            : null;
    }
}
