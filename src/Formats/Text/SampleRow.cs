namespace BiGreedy.Formats;

/// <summary>One of a file's first rows.</summary>
internal sealed class SampleRow
{
    private int? numberCount;
    private double[]? numbers;

    public SampleRow(int line, Cells cells) =>
        (Line, Cells, WrittenWidth, Quoted) = (
            line,
            cells.ToStrings(),
            cells.WrittenCount,
            [.. Enumerable.Range(0, cells.Count).Select(cells.IsQuoted)]
        );

    public SampleRow(int line, string[] cells) =>
        (Line, Cells, WrittenWidth, Quoted) = (line, cells, cells.Length, new bool[cells.Length]);

    public int Line { get; }

    public string[] Cells { get; }

    public bool[] Quoted { get; }

    public int Width => Cells.Length;

    /// <summary>The width with the empty cells at the end.</summary>
    public int WrittenWidth { get; }

    public int NumberCount => numberCount ??= Enumerable.Range(0, Width).Count(LooksNumeric);

    /// <summary>A cell, which is empty past the row's end.</summary>
    public string this[int column] => column < Width ? Cells[column] : "";

    /// <summary>The later rows. Titles and headers come first and follow no rule, so these decide a layout.</summary>
    public static List<T> Body<T>(List<T> rows)
    {
        const int MostRowsAbove = 5;
        return rows[Math.Min(rows.Count / 2, MostRowsAbove)..];
    }

    /// <summary>A cell's likeliest value, or NaN. Many tests ask for it, so it is parsed once.</summary>
    public double NumberAt(int column) =>
        column < Width ? (numbers ??= Array.ConvertAll(Cells, cell => NumberReader.Guess(cell)))[column] : double.NaN;

    public bool LooksNumeric(int column) => !double.IsNaN(NumberAt(column)) || NumberReader.LooksNumeric(this[column]);

    /// <summary>The row as a reader would have been given it.</summary>
    public Cells ToCells()
    {
        var again = new Cells();
        again.Split(string.Join(',', Cells.Select(Formats.Cells.Quote)), ',');
        return again;
    }

    /// <summary>The usual width, and beyond it the columns that every row has a place for and some row fills.</summary>
    public static int WidthWithSparseCells(List<SampleRow> rows, int usual) =>
        rows.Count == 0
            ? usual
            : Math.Max(usual, Math.Min(rows.Max(row => row.Width), rows.Min(row => row.WrittenWidth)));

    /// <summary>
    /// The row that stands above the data, or the one above that if it names more of the columns, as a header does
    /// above a row of units.
    /// </summary>
    public static SampleRow FullerOfLastTwo(List<SampleRow> above, int width)
    {
        static int Named(SampleRow row) => row.Cells.Count(cell => cell.Any(char.IsLetterOrDigit));
        return above is [.., { NumberCount: 0 } upper, var lower] && upper.Width == width && Named(upper) > Named(lower)
            ? upper
            : above[^1];
    }

    /// <summary>The most common width; the widest on a tie, and 0 without rows.</summary>
    public static int UsualWidth(IEnumerable<SampleRow> rows) =>
        rows.CountBy(row => row.Width)
            .OrderBy(width => width.Value)
            .ThenBy(width => width.Key)
            .Select(width => width.Key)
            .LastOrDefault();
}
