namespace BiGreedy.Formats;

/// <summary>Tells comments from edges whose source is named like one, as a hashtag is.</summary>
internal sealed class MarkedEdges(RowReader rows)
{
    private readonly List<SampleRow> undecided = [];

    /// <summary>
    /// Takes the marked lines with a weight in its place for edges. Two words prove nothing, and wait for the end.
    /// Returns whether the first rows have changed.
    /// </summary>
    public bool Admit(EdgeListTop top)
    {
        int sampled = rows.Sample.Count;
        int headerLine = top.Header?.Line ?? 0;
        bool hasPlainEdges = top.Edges.Exists(row => EdgeListTop.EndsNamedIn(row) < 2);
        List<SampleRow> named = rows.MarkedSample.FindAll(row => row.Line > headerLine && IsName(row[0]));
        RowShape shape = hasPlainEdges ? top.Shape : RowShape.Of(named, Math.Max(2, SampleRow.UsualWidth(named)));
        if (!shape.StartsWithName)
        {
            return false;
        }

        bool Fits(Cells cells, int line) =>
            line > headerLine && cells.Count > 1 && IsName(cells[0]) && shape.Fits(cells, shape.Width);
        if (shape.NumberColumns.Length > 0 || (!hasPlainEdges && named.Count > 1))
        {
            rows.AdmitMarked(Fits);
        }
        else
        {
            rows.OnComment = (cells, line) => undecided.AddRange(Fits(cells, line) ? [new SampleRow(line, cells)] : []);
        }

        return rows.Sample.Count != sampled;
    }

    /// <summary>A line of two words is an edge if either occurs elsewhere, or if both start with the mark.</summary>
    public void AddThoseThatAreEdges(NodeIds ids, Action<Cells, int> addRow)
    {
        var uses = undecided
            .DistinctBy(row => (row[0], row[1]))
            .SelectMany(row => row.Cells)
            .CountBy(NameKey.Of)
            .ToDictionary();
        List<SampleRow> edges = undecided.FindAll(row =>
            Comments.IsMarked(row[1]) || row.Cells.Any(cell => ids.Knows(cell) || uses[NameKey.Of(cell)] > 1)
        );
        edges.ForEach(row => addRow(row.ToCells(), row.Line));
        TableReader.NoteMarkedRows(rows.File, rows.MarkedRowCount + edges.Count);
        if (edges.Count < undecided.Count)
        {
            rows.File.Notes.Add($"took line {undecided.Except(edges).First().Line} as a comment");
        }
    }

    /// <summary>Between spaces, a mark by itself starts a comment, as it does for networkx.</summary>
    private bool IsName(ReadOnlySpan<char> cell) =>
        rows.Delimiter != Cells.Whitespace || !Comments.WithoutMark(cell).IsEmpty;
}
