namespace BiGreedy.Formats;

/// <summary>What an edge list's first rows say of it.</summary>
/// <param name="Skipped">The rows above the first edge: titles, a header and a size line.</param>
/// <param name="Width">The cells in an edge's row.</param>
/// <param name="Source">The column of sources.</param>
/// <param name="Target">The column of targets.</param>
/// <param name="Weight">The column of weights, or −1.</param>
/// <param name="Doubtful">
/// The row before the first certain edge, if only the rest of the file can tell whether it is an edge too.
/// </param>
internal sealed record EdgeListLayout(int Skipped, int Width, int Source, int Target, int Weight, SampleRow? Doubtful)
{
    private static readonly string[] SourceWords =
    [
        "source",
        "src",
        "from",
        "fromnode",
        "tail",
        "origin",
        "start",
        "u",
        "i",
        "node1",
        "nodea",
        "id1",
        "v1",
        "user1",
        "row",
    ];
    private static readonly string[] TargetWords =
    [
        "target",
        "dst",
        "dest",
        "destination",
        "tgt",
        "to",
        "tonode",
        "head",
        "end",
        "v",
        "j",
        "node2",
        "nodeb",
        "id2",
        "v2",
        "user2",
        "col",
    ];
    private static readonly string[] WeightWords =
    [
        "weight",
        "weights",
        "w",
        "value",
        "strength",
        "trust",
        "trustvalue",
        "rating",
        "cost",
        "count",
        "capacity",
    ];

    public static EdgeListLayout Of(RowReader rows, ProblemOptions options, bool isKonect)
    {
        List<SampleRow> sample = rows.Sample;
        if (sample.Find(row => row.Cells is ["p", "edge" or "col" or "sp", _, _]) is { } dimacs)
        {
            throw rows
                .File.Place.At(dimacs.Line, 1)
                .Fault(
                    "This is a DIMACS graph. Remove the letter that starts each line, and the lines that are not edges."
                );
        }

        List<SampleRow> body = sample[Math.Min(sample.Count / 2, 5)..];
        int width = Math.Max(2, rows.UsualWidth(row => row.Width > 1 && body.Contains(row)));
        bool idsAreNumbers = body.All(StartsWithIds);
        bool isWeighted = width > 2 && body.Any(row => row.Width == width && NumberReader.LooksNumeric(row.Cells[^1]));
        HashSet<string> nodes =
        [
            .. body.Where(row => row.Width == width && IsEdge(row)).SelectMany(row => row.Cells.Take(2)),
        ];

        // A faulty row that names a node is an edge to refuse, not a title to skip.
        int first = sample.FindIndex(row =>
            IsEdge(row)
            || (row.Width == 2 && width == 3 && row.NumberCount == 2)
            || (
                idsAreNumbers
                    ? StartsWithIds(row)
                        || (
                            row.Width == width
                            && row.Cells.Take(2).Any(cell => NodeIds.WholeNumber(cell) >= 0)
                            && rows.Delimiter != Cells.Whitespace
                        )
                    : row.Width > 1
                        && row.Width <= width
                        && !NamesColumns(row, least: 2)
                        && row.Cells.Take(2).Any(nodes.Contains)
            )
        );
        first = first < 0 ? sample.Count : first;
        int named = sample.FindIndex(0, Math.Min(first + 1, sample.Count), row =>
            NumbersColumns(row)
            || (NamesColumns(row, least: 2) && row.Width <= width + 1 && (row.Width > 2 || sample.IndexOf(row) < first))
        );
        first = named >= 0 && options.HasHeader != false ? named + 1 : first;
        SampleRow? header =
            first > 0 && sample[first - 1].Width > 1 && sample[first - 1].Width >= width - 1 ? sample[first - 1] : null;
        SampleRow? doubtful = null;
        if (named < 0 && first < sample.Count && options.HasHeader != false && sample[first] is { Width: > 1 } top)
        {
            if (options.HasHeader == true && header is null && !(idsAreNumbers && top.NumberCount == 2))
            {
                (header, first) = (top, first + 1);
            }
            else if (idsAreNumbers ? top.Width <= 3 : width == 2 && top.Width == 2)
            {
                (doubtful, first) = (top, first + 1);
            }
        }

        if (named >= 0 && header?.Width > width && Find(header.Cells, WeightWords) >= 0)
        {
            throw rows
                .File.Place.At(header.Line, header.Width)
                .Fault($"The header has {header.Width} cells but the rows have {width}. Make them match.");
        }

        int above = first - (doubtful is null ? 0 : 1) - (header is null ? 0 : 1);
        if (above > 0 || (header is not null && named < 0))
        {
            rows.File.Notes.Add(
                $"set aside {SafeText.Count(above + (named < 0 && header is not null ? 1 : 0), "title or header line")}"
            );
        }

        return WithColumns(
            new EdgeListLayout(first, width, 0, 1, width > 2 ? 2 : -1, doubtful),
            header,
            rows,
            isKonect
        );

        bool IsEdge(SampleRow row) =>
            row.Width == width
            && (!idsAreNumbers || StartsWithIds(row))
            && (!isWeighted || NumberReader.LooksNumeric(row.Cells[^1]));
    }

    public static bool NamesColumns(SampleRow row, int least) =>
        (Find(row.Cells, SourceWords) >= 0 ? 1 : 0) + (Find(row.Cells, TargetWords) >= 0 ? 1 : 0) >= least
        && row.NumberCount == 0;

    /// <summary>The header that pandas gives an index and unnamed columns.</summary>
    private static bool NumbersColumns(SampleRow row) => row.Cells is ["", "0", "1"] or ["", "0", "1", "2"];

    private static bool StartsWithIds(SampleRow row) => row.Cells.Take(2).All(cell => NodeIds.WholeNumber(cell) >= 0);

    private static int Find(string[] header, string[] words) =>
        Array.FindIndex(header, name =>
            HeaderWords.Normalize(name) is var word
            && (words.Contains(word) || (word.EndsWith("id", StringComparison.Ordinal) && words.Contains(word[..^2])))
        );

    private static EdgeListLayout WithColumns(EdgeListLayout layout, SampleRow? header, RowReader rows, bool isKonect)
    {
        string[] names =
            header is null ? []
            : header.Width == layout.Width ? header.Cells
            : header.Width == layout.Width - 1 && NamesColumns(header, least: 2) ? ["", .. header.Cells]
            : [];
        int offset = names is ["", _, _, ..] ? 1 : 0;
        (int source, int target) =
            Find(names, SourceWords) is >= 0 and int from && Find(names, TargetWords) is >= 0 and int to
                ? (from, to)
                : (offset, offset + 1);
        int[] others =
        [
            .. Enumerable.Range(offset, layout.Width - offset).Where(column => column != source && column != target),
        ];
        int named = Find(names, WeightWords);
        bool isOtherData =
            others.Length == 1
            && names.Length > 0
            && HeaderWords.Normalize(names[others[0]]) is "time" or "timestamp" or "date" or "id" or "type" or "label";
        int weight =
            named >= 0 ? named
            : (others.Length == 1 && !isOtherData) || (isKonect && others.Length > 0) ? others[0]
            : -1;
        if (weight < 0 && others.Length > 1 && names.Length == 0)
        {
            throw rows
                .File.Place.At(rows.Sample[^1].Line, 4)
                .Fault(
                    $"The rows have {layout.Width} cells, but an edge is a source, "
                        + $"a target and perhaps a weight. "
                        + $"Add a header that names source, target and weight, "
                        + $"or save an adjacency matrix as .mtx or .npy."
                );
        }

        if (others.Any(column => column != weight))
        {
            rows.File.Notes.Add(
                $"set aside {SafeText.Count(others.Count(column => column != weight), "column")} not named "
                    + $"source, target or weight"
            );
        }

        return layout with
        {
            Source = source,
            Target = target,
            Weight = weight,
        };
    }
}
