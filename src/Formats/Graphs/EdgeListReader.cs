using System.Globalization;

namespace BiGreedy.Formats;

/// <summary>Edges as a file lists them, before repeats are settled.</summary>
/// <param name="Edges">The edges, between places from 0.</param>
/// <param name="Names">The nodes' names.</param>
/// <param name="IsDirected">What the file says of direction, if anything.</param>
/// <param name="AddsRepeats">Whether the format defines repeated edges to add up.</param>
internal sealed record ListedEdges(Coordinates Edges, IReadOnlyList<string> Names, bool? IsDirected, bool AddsRepeats);

/// <summary>Reads plain, CSV, SNAP, KONECT and Gset edge lists.</summary>
internal sealed class EdgeListReader
{
    private readonly RowReader rows;
    private readonly ProblemOptions options;
    private readonly EdgeListLayout layout;
    private readonly string? konectKind;
    private readonly NodeIds ids = new();
    private readonly Coordinates edges = new(0, 0);
    private readonly List<int> loneNodes = [];

    public EdgeListReader(InputFile file, ProblemOptions options)
    {
        (rows, this.options) = (new RowReader(file, options), options);
        konectKind = rows.Comments.FirstOrDefault().Text?.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            is ["%", "sym" or "asym" or "bip", ..] words
            ? words[1]
            : null;
        layout = EdgeListLayout.Of(rows, options, konectKind is not null);
    }

    public ListedEdges Read()
    {
        if (layout.Doubtful is { } top && top.Width < layout.Width && Sizes(top) is (double nodes, double count))
        {
            Limits.RequireGraph(rows.File.Place.At(top.Line, 1), nodes, count);
        }

        for (int index = 0; rows.Next(); index++)
        {
            if (index >= layout.Skipped)
            {
                AddRow(rows.Cells, rows.Line);
                rows.StartsWithName = ids.HasNames;
            }
        }

        int? declaredNodes = layout.Doubtful is { } doubtful ? Settle(doubtful) : null;
        rows.Numbers.RequireCertainty();
        if (edges.Values.Count + loneNodes.Count == 0 && declaredNodes is null or 0)
        {
            throw rows.Place()
                .Fault("There are no edges. Give one on each line: a source, a target and perhaps a weight.");
        }

        if (ids.Lookalikes() is [string one, string other])
        {
            rows.File.Notes.Add(
                $"kept names that differ only in case apart, "
                    + $"such as '{SafeText.Excerpt(one)}' and '{SafeText.Excerpt(other)}'"
            );
        }

        bool saysDirected =
            konectKind == "asym"
            || rows.Comments.Any(comment => comment.Text.StartsWith("# Directed", StringComparison.OrdinalIgnoreCase));
        bool saysUndirected =
            konectKind is "sym" or "bip"
            || declaredNodes is not null
            || rows.Comments.Any(comment =>
                comment.Text.StartsWith("# Undirected", StringComparison.OrdinalIgnoreCase)
            );
        return new ListedEdges(
            edges,
            ids.Renumber(edges, loneNodes, declaredNodes),
            saysDirected ? true
                : saysUndirected ? false
                : null,
            AddsRepeats: false
        );
    }

    /// <summary>The nodes and edges that a row gives if it is Gset's "n m" or a bare "n n m".</summary>
    private static (double Nodes, double Edges)? Sizes(SampleRow row) =>
        row
            .Cells.TakeWhile(cell => NumberReader.IsWhole(cell))
            .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
            .ToArray() switch
        {
            [double nodes, double count] when row.NumberCount == 2 => (nodes, count),
            [double nodes, double columns, double count] when nodes == columns => (nodes, count),
            _ => null,
        };

    private void AddRow(Cells cells, int line)
    {
        Place place = rows.File.Place.At(line);
        if (cells.Count == 1 && !ids.HasNames && edges.Values.Count > 0 && NodeIds.WholeNumber(cells[0]) < 0)
        {
            throw place
                .At(line, 1)
                .Fault(
                    $"'{SafeText.Excerpt(cells[0])}' is neither an edge nor a node's number. "
                        + $"Remove the line, or start it with #."
                );
        }

        if (cells.Count == 1)
        {
            loneNodes.Add(Code(cells, 0, place));
            return;
        }

        int needed = Math.Max(Math.Max(layout.Source, layout.Target), layout.Weight) + 1;
        if (cells.Count < needed || cells.Count > layout.Width)
        {
            throw place
                .At(line, Math.Min(cells.Count, layout.Width) + 1)
                .Fault(
                    $"This row has {cells.Count} cells where the others have {layout.Width}. "
                        + $"Give every edge a weight, or none, and quote a name that holds the separator."
                );
        }

        if (edges.Values.Count == edges.Values.Capacity && edges.Values.Count >= 1 << 16)
        {
            Limits.RequireGraph(place, 0, edges.Values.Count);
            edges.Reserve(
                (int)
                    Math.Clamp(
                        1.05 * edges.Values.Count / (rows.File.ShareRead ?? 0.5),
                        1.25 * edges.Values.Count,
                        Limits.MaxEdges + 1.0
                    )
            );
        }

        double weight =
            layout.Weight < 0 ? 1 : rows.Numbers.Read(cells[layout.Weight], place.At(line, layout.Weight + 1));
        edges.Add(Code(cells, layout.Source, place), Code(cells, layout.Target, place), weight, line);
    }

    private int Code(Cells cells, int column, Place place)
    {
        if (cells[column].IsEmpty)
        {
            throw place.At(place.Line, column + 1).Fault("The node is missing. Fill it in, or remove the row.");
        }

        // The two sides of a bipartite KONECT graph number their nodes separately.
        return konectKind == "bip"
            ? ids.Code($"{(column == 0 ? "left" : "right")}{cells[column]}")
            : ids.Code(cells[column]);
    }

    /// <summary>
    /// Decides whether the first row is an edge, a header or a size line. Returns the number of nodes that it declares.
    /// </summary>
    private int? Settle(SampleRow row)
    {
        Place place = rows.File.Place.At(row.Line, 1);
        if (!ids.HasNames && Sizes(row) is (double nodes, double count))
        {
            bool holdsIds = ids.Largest <= nodes - (ids.Smallest == 0 ? 1 : 0);
            bool countsEdges = count == edges.Values.Count || (2 * count == edges.Values.Count && IsListedBothWays());
            bool cannotBeAnEdge = row.Width != layout.Width || row.NumberCount < row.Width;
            if (holdsIds && countsEdges && (count > 0 || nodes > 1))
            {
                Limits.RequireGraph(place, nodes, count);
                rows.File.Notes.Add(
                    $"took line {row.Line} as the numbers of nodes and "
                        + $"edges{(cannotBeAnEdge ? "" : " (--header no makes it an edge)")}"
                );
                return (int)nodes;
            }

            if (
                cannotBeAnEdge
                || options.HasHeader == true
                || (
                    holdsIds
                    && row.Width == 2
                    && edges.Values.Count > 2
                    && count > Math.Max(ids.Largest + 1, edges.Values.Count)
                )
            )
            {
                throw place.Fault(
                    $"This line promises {nodes:F0} nodes and {count:F0} edges, "
                        + $"but there are {edges.Values.Count} edges, with ids up to {ids.Largest}. "
                        + $"Check that the file is whole; if the line is an edge, "
                        + $"write it like the others and add --header no."
                );
            }
        }
        else if (ids.HasNames && !row.Cells.Any(cell => ids.Knows(cell) || NodeIds.WholeNumber(cell) >= 0))
        {
            if (EdgeListLayout.NamesColumns(row, least: 1))
            {
                rows.File.Notes.Add($"took line {row.Line} as a header (--header no makes it an edge)");
                return null;
            }

            if (edges.Values.Count > 2 && !HasIsolatedEdge())
            {
                throw place.Fault(
                    $"'{SafeText.Excerpt(row.Cells[0])}' and '{SafeText.Excerpt(row.Cells[1])}' appear "
                        + $"nowhere else, so this line could be a header or an edge. "
                        + $"Say which with --header yes or --header no."
                );
            }
        }

        AddFirst(row);
        return null;
    }

    private void AddFirst(SampleRow row)
    {
        var cells = new Cells();
        cells.Split(
            string.Join(',', row.Cells.Select(cell => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"")),
            ','
        );
        AddRow(cells, row.Line);
        edges.MoveLastToFront();
    }

    private bool IsListedBothWays()
    {
        var pairs = edges.RowOf.Zip(edges.ColumnOf).ToHashSet();
        return pairs.All(pair => pairs.Contains((pair.Second, pair.First)));
    }

    private bool HasIsolatedEdge()
    {
        var degrees = edges.RowOf.Concat(edges.ColumnOf).CountBy(code => code).ToDictionary();
        return edges.RowOf.Zip(edges.ColumnOf).Any(edge => degrees[edge.First] == 1 && degrees[edge.Second] == 1);
    }
}
