namespace BiGreedy.Formats;

/// <summary>All cells of a small table that a flag names: text, a sheet, Parquet or a frame.</summary>
internal sealed class SideTable
{
    private readonly Source source;

    /// <param name="file">The table.</param>
    /// <param name="decimalMark">Its decimal mark, if that was given.</param>
    /// <param name="isRow">Tells whether a line that starts like a comment is a row, by its cells.</param>
    public SideTable(InputFile file, char? decimalMark, Func<Cells, bool> isRow)
    {
        source = new Source(file, new() { DecimalMark = decimalMark, Format = "table" }, Purpose.Matrix);
        if (source.Format.IsArray())
        {
            throw file.Place.Fault($"This is {source.Format.Title()}, which has no header. Give a table or JSON.");
        }

        if (source.Given?.Frame is { } frame)
        {
            (Rows, Numbers) = (RowsOf(frame, source.Given), new NumberReader('.', ','));
            return;
        }

        RowReader reader = source.Rows;
        reader.AdmitMarked((cells, _) => isRow(cells));
        reader.OnLine = Lines.Add;
        (Rows, Numbers, Delimiter) = (RowsOf(reader), reader.Numbers, reader.Delimiter);
    }

    public List<SampleRow> Rows { get; }

    /// <summary>Every line as it was written, with comments and blank ones. A typed table has none.</summary>
    public List<TextLine> Lines { get; } = [];

    public NumberReader Numbers { get; }

    public char Delimiter { get; }

    public Place File => source.File.Place;

    /// <summary>Whether it is Parquet or a frame, so that its first row surely is a header.</summary>
    public bool IsTyped => source.Given is not null;

    public bool IsWorkbook => source.IsWorkbook;

    public Place PlaceOf(SampleRow row, int? column = null) =>
        source.Given is { } given && row.Line > 0 ? given.PlaceOf(row.Line - 1) : File.At(row.Line, column + 1 ?? 0);

    public string CellOf(SampleRow row, int column) =>
        row[column] == RowReader.MissingInR && !row.Quoted[column] && !IsTyped && source.Rows.QuotesAllText
            ? ""
            : row[column];

    public Column ColumnOf(List<SampleRow> rows, int column) =>
        new(column, null, rows.ConvertAll(row => CellOf(row, column))) { PlaceOf = row => PlaceOf(rows[row], column) };

    private static List<SampleRow> RowsOf(RowReader reader)
    {
        List<SampleRow> all = [];
        while (reader.Next())
        {
            all.Add(new SampleRow(reader.Line, reader.Cells));
        }

        // R's write.table gives its row names no heading.
        bool lacksFirstHeading =
            all is [{ NumberCount: 0 } header, _, ..]
            && !header.Quoted.Contains(false)
            && all.Skip(1).All(row => row.Quoted[0] && row.WrittenWidth == header.WrittenWidth + 1);
        return lacksFirstHeading ? [new SampleRow(all[0].Line, ["", .. all[0].Cells]), .. all.Skip(1)] : all;
    }

    /// <summary>As pandas would write it, with any index first.</summary>
    private static List<SampleRow> RowsOf(Frame frame, MatrixArgument given)
    {
        List<(string Name, IReadOnlyList<string> Cells)> columns =
        [
            .. frame.Header.Select((name, column) => (name, frame.CellsOf(column))),
        ];
        if (given.RowNames is { } index)
        {
            columns.Insert(0, (given.RowsAreNumbered ? "" : "id", index));
        }

        return
        [
            new SampleRow(0, [.. columns.Select(column => column.Name)]),
            .. Enumerable
                .Range(0, frame.Rows)
                .Select(row => new SampleRow(row + 1, [.. columns.Select(column => column.Cells[row])])),
        ];
    }
}
