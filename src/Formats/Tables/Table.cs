namespace BiGreedy.Formats;

/// <summary>
/// A rectangle of cells under an optional header. Most are already numbers. The columns that might hold names or
/// classes are kept as text until the kind of problem has said what they are.
/// </summary>
internal sealed class Table(
    InputFile file,
    NumberReader numbers,
    int width,
    string[]? header,
    IEnumerable<int> textColumns
)
{
    private const int CellsPerChunk = 1 << 16;

    private readonly Dictionary<int, List<string>> text = textColumns
        .Distinct()
        .ToDictionary(column => column, _ => new List<string>());
    private readonly List<double[]> chunks = [];
    private readonly List<int> lines = [];
    private readonly int rowsPerChunk = Math.Max(1, CellsPerChunk / width);
    private int skipped;

    public InputFile File => file;

    public int Width => width;

    public int RowCount => lines.Count - skipped;

    /// <summary>One name for each column, or null. An unnamed column of row labels has an empty one.</summary>
    public string[]? Header { get; private set; } = header;

    /// <summary>The first row's cells as they were written, in case that row turns out to be a header.</summary>
    public string[] FirstRow { get; private set; } = [];

    /// <summary>
    /// Whether a word for no limit is read as infinity. The kind must then refuse it where no limit belongs.
    /// </summary>
    public bool HoldsLimits { get; init; }

    public Place Place(int row, int column) => file.Place.At(lines[row + skipped], column + 1);

    public void Add(RowReader row)
    {
        if (lines.Count % rowsPerChunk == 0)
        {
            Limits.RequireCells(row.Place(), (double)lines.Count + rowsPerChunk, width);
            chunks.Add(GC.AllocateUninitializedArray<double>(rowsPerChunk * width));
        }

        FirstRow = lines.Count == 0 ? row.Cells.ToStrings() : FirstRow;
        Span<double> values = chunks[^1].AsSpan(lines.Count % rowsPerChunk * width, width);
        values.Clear();
        foreach ((int column, List<string> cells) in text)
        {
            cells.Add(row.Cells[column].ToString());
            values[column] = double.NaN;
        }

        for (int column = 0; column < width; column++)
        {
            values[column] = double.IsNaN(values[column])
                ? double.NaN
                : AsNoLimit(row.Cells[column]) ?? row.Number(column);
        }

        lines.Add(row.Line);
    }

    public int[] ColumnsBut(int left) => [.. Enumerable.Range(0, width).Where(column => column != left)];

    public void MakeFirstRowHeader() => (Header, skipped) = (FirstRow, 1);

    /// <summary>A column as it was written, if it was kept as text.</summary>
    public List<string>? Text(int column) =>
        text.TryGetValue(column, out List<string>? cells) ? cells[skipped..] : null;

    /// <summary>
    /// The place of the column whose name, without case, spaces or punctuation, is one of these; −1 if none is.
    /// </summary>
    public int Find(params string[] names) =>
        Header is null ? -1 : Array.FindIndex(Header, name => names.Contains(HeaderWords.Normalize(name)));

    public bool HasOnlyWholeNumbers() =>
        Enumerable
            .Range(0, RowCount)
            .All(row => Row(row).ToArray().All(value => double.IsNaN(value) || double.IsInteger(value)))
        && text.Values.All(cells =>
            cells.All(cell => !cell.AsSpan().ContainsAny(".,") || !NumberReader.LooksNumeric(cell))
        );

    /// <summary>Some columns as numbers, in the order given.</summary>
    public Matrix ToMatrix(int[] columns)
    {
        var matrix = new Matrix(RowCount, columns.Length);
        for (int row = 0; row < RowCount; row++)
        {
            ReadOnlySpan<double> from = Row(row);
            Span<double> to = matrix.Row(row);
            for (int k = 0; k < columns.Length; k++)
            {
                to[k] = double.IsNaN(from[columns[k]]) ? FromText(row, columns[k]) : from[columns[k]];
            }
        }

        numbers.RequireCertainty();
        return matrix;
    }

    /// <summary>Lets go of the numbers, keeping the names and places.</summary>
    public void ReleaseNumbers() => chunks.Clear();

    private double? AsNoLimit(ReadOnlySpan<char> cell) => HoldsLimits ? NoLimit.Parse(cell) : null;

    private double FromText(int row, int column)
    {
        string cell = text[column][row + skipped];
        return AsNoLimit(cell) ?? numbers.Read(cell, Place(row, column));
    }

    private ReadOnlySpan<double> Row(int row) =>
        chunks[(row + skipped) / rowsPerChunk].AsSpan((row + skipped) % rowsPerChunk * width, width);
}
