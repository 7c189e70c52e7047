namespace BiGreedy.Formats;

/// <summary>What a row of data looks like: how wide it is, and which of its cells are numbers.</summary>
internal sealed class RowShape
{
    private RowShape(int width, int[] numberColumns) => (Width, NumberColumns) = (width, numberColumns);

    public int Width { get; }

    public int[] NumberColumns { get; }

    /// <summary>Text at the end of a row may be left out, but no number.</summary>
    public int LeastWidth => NumberColumns.Length == 0 ? Width : NumberColumns[^1] + 1;

    public bool StartsWithName => NumberColumns is not [0, ..];

    /// <summary>The shape of the rows that hold numbers; null if none does.</summary>
    public static RowShape? OfTable(List<SampleRow> sample)
    {
        List<SampleRow> withNumbers = sample.FindAll(row => row.NumberCount > 0);
        if (withNumbers.Count == 0)
        {
            return null;
        }

        List<SampleRow> body = SampleRow.Body(withNumbers);
        int most = body.Max(row => row.NumberCount);
        return Of(body, SampleRow.UsualWidth(withNumbers.Where(row => 2 * row.NumberCount >= most)));
    }

    public static RowShape Of(List<SampleRow> body, int width)
    {
        return new RowShape(width, [.. Enumerable.Range(0, width).Where(HoldsNumbers)]);

        bool HoldsNumbers(int column)
        {
            int numbers = body.Count(row => !double.IsNaN(row.NumberAt(column)));
            return numbers > 0
                && (numbers == body.Count || numbers >= body.Count(row => NumberReader.IsWord(row[column])));
        }
    }

    public int NumbersIn(SampleRow row) => NumberColumns.Count(row.LooksNumeric);

    /// <summary>Whether the cells would pass for a row, whatever its name.</summary>
    public bool Fits(Cells cells, int width) =>
        cells.Count >= LeastWidth
        && cells.Count <= width
        && Array.TrueForAll(NumberColumns, column => column == 0 || NumberReader.LooksNumeric(cells[column]));
}
