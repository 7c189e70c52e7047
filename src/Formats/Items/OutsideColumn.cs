namespace BiGreedy.Formats;

/// <summary>
/// A value for each item that the table has no room for: another array of its archive, or a file of its own.
/// </summary>
internal static class OutsideColumn
{
    /// <summary>The array or the file that a flag names; null if there is neither.</summary>
    public static Column? Find(Source source, string name, int count, string use)
    {
        if (source.Options.ArgumentAt(name) is ListArgument given)
        {
            return given.Values.Count == count ? given.Values : throw Miscounted(given.Place, given.Values, count, use);
        }

        Column? column =
            StoredArray.Named(source.Arrays, name) is { } array ? Of(array, source.File.Place)
            : File.Exists(name) ? Read(name, count)
            : null;
        RequireCount(column, count, use);
        source.File.Notes.AddRange(column is null ? [] : [$"{use} from {SafeText.Quoted(Path.GetFileName(name))}"]);
        return column;
    }

    public static Column Require(Source source, string name, int count, string use) =>
        Find(source, name, count, use)
        ?? throw source.File.Place.Fault(
            $"There is no array or file {SafeText.Quoted(name)}. Name one that holds the {use}, one for each row."
        );

    public static void RequireCount(Column? column, int count, string use)
    {
        if (column is not null && column.Count != count)
        {
            throw Miscounted(column.PlaceOf(0).At(0), column, count, use);
        }
    }

    private static InputException Miscounted(Place place, Column column, int count, string use) =>
        place.Fault($"There are {column.Count} {use} for {SafeText.Count(count, "row")}. Give one for each.");

    private static Column Of(StoredArray array, Place archive)
    {
        var place = new Place($"{archive.File}, array {SafeText.Quoted(array.Name)}");
        return array.ReadTexts is { } read ? Of(read(), place) : Of(array.Read().Checked(), place);
    }

    private static Column Of(IReadOnlyList<string> cells, Place place) => new(0, null, cells) { PlaceOf = _ => place };

    private static Column Of(MatrixData vector, Place place)
    {
        double[] values =
            Math.Min(vector.Rows, vector.Columns) == 1
                ? vector.ToDense().Data
                : throw place.Fault($"This is {vector.Rows} by {vector.Columns}. Give one row or one column.");
        return new Column(0, null, values.Length, row => values[row]) { PlaceOf = _ => place };
    }

    public static Column Read(string path, int count)
    {
        using var file = InputFile.Open(path);
        if (!Npy.Matches(file))
        {
            return ReadLines(file, count);
        }

        var header = NpyHeader.Read(file);
        return header.HoldsText
            ? Of(Npy.ReadTexts(file, header), file.Place)
            : Of(Npy.Read(file, header).Checked(), file.Place);
    }

    /// <summary>A line is one value, commas and all, unless pandas or R has put a row's number before it.</summary>
    private static Column ReadLines(InputFile file, int count)
    {
        var reader = new LineReader(file.OpenText(), file.Place);
        reader.Rewind(isLast: true);
        var cells = new Cells();
        List<(string Text, SampleRow Row)> lines = [];
        while (reader.TryRead(out ReadOnlySpan<char> line))
        {
            if (!line.IsWhiteSpace())
            {
                cells.Split(line, ',');
                lines.Add((line.Trim().ToString(), new SampleRow(reader.Number, cells)));
            }
        }

        bool hasHeader = lines.Count == count + 1;
        lines.RemoveRange(0, hasHeader ? 1 : 0);
        bool isNumbered = lines.TrueForAll(line => line.Row.Width == 2 && NumberReader.IsWhole(line.Row[0]));
        List<string> values = lines.ConvertAll(line =>
            isNumbered || line.Row.Width == 1 ? line.Row.Cells[^1] : line.Text
        );
        return new Column(0, null, values)
        {
            PlaceOf = row => file.Place.At(row < lines.Count ? lines[row].Row.Line : 0),
        };
    }
}
