namespace BiGreedy.Formats;

/// <summary>
/// A value for each row that the table has no room for: another array of its archive, or a file or argument of its own.
/// </summary>
internal static class OutsideColumn
{
    public static ValueWords Names { get; } = new("name", "id", ValueKind.Name);

    public static ValueWords Classes { get; } = new("class", "label", ValueKind.Category);

    /// <summary>The array of the source's archive that a flag names; null if there is none.</summary>
    public static Column? InArchive(Source source, string? name, int count, string use)
    {
        if (name is null || StoredArray.Named(source.Arrays, name) is not { } array)
        {
            return null;
        }

        var place = new Place($"{source.File.Place.File}, array {SafeText.Quoted(array.Name)}");
        Column column = array.ReadTexts is { } read
            ? new Column(0, null, read()) { PlaceOf = _ => place }
            : array.Read().Checked().ToColumn();
        source.File.Notes.Add($"{use} from {SafeText.Quoted(name)}");
        return column.Count == count
            ? column
            : throw place.Fault(
                $"There are {column.Count} {use} for {SafeText.Count(count, "row")}. Give one for each."
            );
    }

    /// <summary>
    /// The names or classes in the file or argument that a flag names; null if there is none. They were mostly saved
    /// from the same table as the rows, whose index says nothing of positions.
    /// </summary>
    public static Column? InFile(Source source, string name, ValueWords words, ItemNames rows)
    {
        if (!source.Options.CanOpen(name))
        {
            return null;
        }

        var values = new ItemValues(name, words, rows, source.Options, positionsAreNames: false);
        source.File.Notes.AddRange(source.Options.ArgumentAt(name) is null ? [values.Note] : []);
        return values.Column;
    }

    /// <summary>What --id names outside the table; null if there is no such array, file or argument.</summary>
    public static Column? FindNames(Source source, string name, int count) =>
        InArchive(source, name, count, "names")
        ?? InFile(source, name, Names, ItemNames.Of(source.Given?.RowNames, count));
}
