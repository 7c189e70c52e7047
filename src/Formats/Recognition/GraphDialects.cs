using System.Text.RegularExpressions;

namespace BiGreedy.Formats;

/// <summary>The edge lists that say what they are.</summary>
internal static partial class GraphDialects
{
    public static FileFormat? Of(TextStart start, Purpose purpose) =>
        IsDimacs(start) ? FileFormat.Dimacs
        : start.Marked is [string first, ..] && KonectBanner().IsMatch(first) ? FileFormat.Konect
        : HasAttributes(start, purpose) && !NeighbourLists.HasNetworkxBanner(start) ? FileFormat.Networkx
        : start.Marked.Any(SnapComment().IsMatch) ? FileFormat.Snap
        : null;

    /// <summary>The direction, and then what weights and repeats mean.</summary>
    [GeneratedRegex(@"^%\s*(?<direction>sym|asym|bip)(\s+(?<weights>\w+)|\s*$)")]
    public static partial Regex KonectBanner();

    [GeneratedRegex(
        @"^#\s*((Un)?directed graph|Nodes:\s*\d+\s+Edges:\s*(?<edges>\d+)|FromNodeId)",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex SnapComment();

    private static bool IsDimacs(TextStart start)
    {
        string[] lines = [.. start.Plain.Where(line => line is not ("c" or ['c', ' ' or '\t', ..]))];
        return lines.Any(DimacsProblem().IsMatch) || (lines.Length > 1 && lines.All(DimacsEdge().IsMatch));
    }

    /// <summary>In a graph one such line will do, since read as a table its dictionary would pass for a node.</summary>
    private static bool HasAttributes(TextStart start, Purpose purpose)
    {
        string[] lines = start.Plain.Length > 0 ? start.Plain : start.Marked;
        int count = lines.Count(line => line.Contains('{') && EdgeWithAttributes().IsMatch(line));
        return count > 0 && (count == lines.Length || (purpose == Purpose.Graph && !IsHeader(lines[0])));

        static bool IsHeader(string line) =>
            !line.Contains('{') && line.Split(',', ';', '\t').Any(ColumnWords.Target.Matches);
    }

    [GeneratedRegex(@"^e\s+\d+\s+\d+(\s+\S+)?$")]
    private static partial Regex DimacsEdge();

    [GeneratedRegex(@"^p\s+[a-z]+\s+\d+\s+\d+$")]
    private static partial Regex DimacsProblem();

    /// <summary>The first separator is matched in one way only, or a long row would take quadratic time.</summary>
    [GeneratedRegex("""^[^{][^{\s,;|]*[\s,;|][^{]+[\s,;|]\{(\}\W*$|['"][^'"]*['"]:)""")]
    private static partial Regex EdgeWithAttributes();
}
