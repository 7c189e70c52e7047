using System.Text.Json;

namespace BiGreedy.Formats;

/// <summary>
/// A file with one value for each item: a list in the items' order, or a table or JSON object that names them.
/// </summary>
internal sealed class ItemValues
{
    private readonly string word;
    private readonly ItemNames names;
    private readonly Place file;
    private readonly Column column;
    private NumberReader numbers;
    private bool isByName;

    /// <param name="path">The file, or a reference to an argument.</param>
    /// <param name="word">What a value is called, in messages and in a header.</param>
    /// <param name="names">The items.</param>
    /// <param name="options">They hold the decimal mark and the arguments.</param>
    public ItemValues(string path, string word, ItemNames names, ProblemOptions options)
    {
        using InputFile input = options.Open(path);
        (this.word, this.names, file) = (word, names, input.Place);
        char? decimalMark = options.DecimalMark;
        numbers = new NumberReader(SideFile.IsJson(input) ? '.' : decimalMark, '\t');
        column =
            input.Argument is ListArgument given ? FromList(given)
            : SideFile.IsJson(input) ? FromJson(JsonItem.Read(input))
            : Npy.Matches(input) ? OutsideColumn.Read(path, names.Count)
            : FromText(
                new Source(input, new() { DecimalMark = decimalMark, Format = "table" }, Purpose.Matrix).Rows,
                path
            );
        OutsideColumn.RequireCount(column, names.Count, "values");
        Note =
            $"{word}{SideFile.Origin(path, options)}, "
            + $"{(isByName ? "by name" : $"in the order {names.FirstFew}")}";
    }

    /// <summary>Says which value went to which item.</summary>
    public string Note { get; }

    public IReadOnlyList<string> Texts => column.Cells;

    /// <summary>Reads the file of a flag that names no column of the problem's own, and notes how.</summary>
    public static ItemValues OfFlag(
        string flag,
        string word,
        string path,
        ItemNames names,
        ProblemOptions options,
        List<string> notes
    )
    {
        if (!options.CanOpen(path))
        {
            throw new Place($"--{flag}").Fault(
                $"There is no file {SafeText.Quoted(path)}, and this problem's own file has no row for each variable. "
                    + $"Name a file with one {word} for each."
            );
        }

        var values = new ItemValues(path, word, names, options);
        notes.Add(values.Note);
        return values;
    }

    /// <summary>The numbers of an argument that no flag stands for; null if there is none.</summary>
    public static double[]? OfArgument(string name, ItemNames names, ProblemOptions options) =>
        options.ArgumentNamed(name) is { } given
            ? new ItemValues(given.Reference, name, names, options).Numbers()
            : null;

    public double[] Numbers()
    {
        double[] values = column.ReadNumbers(numbers);
        numbers.RequireCertainty();
        return values;
    }

    private Column FromList(ListArgument given)
    {
        Column values = given.Values;
        if (given.Keys is not { } keys || (given.MayBeKeyedByRow && !keys.All(names.Has)))
        {
            return values.Count == names.Count
                ? values
                : throw file.Fault(
                    $"There are {values.Count} values for {SafeText.Count(names.Count, "item")}. Give one for each."
                );
        }

        isByName = true;
        var found = new int?[names.Count];
        foreach ((int row, string key) in keys.Index())
        {
            int item = names.Find(key, () => file);
            found[item] = found[item] is null
                ? row
                : throw file.Fault($"{SafeText.Quoted(key)} has more than one {word}. Give it one.");
        }

        int[] rows = [.. found.Select((row, item) => row ?? throw Missing(item))];
        Func<int, Place> placeOf = item => values.PlaceOf(rows[item]);
        return values.Written is { } cells
            ? new Column(0, null, Array.ConvertAll(rows, row => cells[row])) { PlaceOf = placeOf }
            : new Column(0, null, rows.Length, item => values.NumberAt(rows[item])) { PlaceOf = placeOf };
    }

    private Column FromJson(JsonItem root)
    {
        isByName = root.Kind == JsonValueKind.Object;
        List<JsonItem> values = isByName ? ByName(root) : root.Items();
        List<string> cells = values.ConvertAll(value => value.Kind == JsonValueKind.Null ? "" : value.Scalar());
        return values.Count > 0 ? new Column(0, null, cells) { PlaceOf = row => values[row].Place } : throw Missing(0);
    }

    private Column FromText(RowReader reader, string path)
    {
        reader.AdmitMarked((cells, _) => names.Has(cells[0].ToString()));
        List<SampleRow> rows = SideFile.AllRows(reader);
        Column? named = ByName(rows);
        isByName = named is not null;
        if ((named ?? InOrder(rows)) is { } found)
        {
            numbers = reader.Numbers;
            return found;
        }

        // A line may be one value with a comma in it. If no two are alike, it is more likely a table of other items.
        Column lines = OutsideColumn.Read(path, names.Count);
        bool isTable =
            reader.Delimiter != Cells.Whitespace
            && rows.TrueForAll(row => row.WrittenWidth > 1)
            && lines.Cells.Distinct().Count() == lines.Count
            && !lines.Cells.All(cell => NumberReader.LooksNumeric(cell));
        return isTable
            ? throw file.At(1)
                .Fault(
                    $"This table does not name the items, {names.FirstFew}. "
                        + $"Add their names, or give one {word} on each line."
                )
            : lines;
    }

    private List<JsonItem> ByName(JsonItem root)
    {
        var found = new JsonItem?[names.Count];
        foreach ((string name, JsonItem value) in root.FreeMembers())
        {
            int item = names.Find(name, () => value.Place);
            found[item] = found[item] is null ? value : throw Repeated(value.Place, name);
        }

        return [.. found.Select((value, item) => value ?? throw Missing(item))];
    }

    /// <summary>Null unless a column holds mostly the items' names. Numbers must all be names.</summary>
    private Column? ByName(List<SampleRow> rows)
    {
        int width = SampleRow.UsualWidth(rows);
        if (width < 2 || (rows.Count == 1 && names.Count > 1))
        {
            return null;
        }

        int keys = KeyColumn(rows, width);
        int titles = rows.TakeWhile(row => row.NumberCount == 0 && !names.Has(row[keys])).Count() - 1;
        rows = rows.Count - titles > names.Count ? rows[Math.Max(0, titles)..] : rows;
        bool hasHeader =
            !names.Has(rows[0][keys]) && (rows.Count != names.Count || !NumberReader.LooksNumeric(rows[0][keys]));
        List<SampleRow> body = rows[(hasHeader ? 1 : 0)..];
        int known = body.Count(row => names.Has(row[keys]));
        bool isCounted =
            body.Count == names.Count
            && known < body.Count
            && HeaderWords.CountsFromZeroOrOne(body.Select(row => row[keys]));
        if (2 * known <= body.Count || isCounted)
        {
            return null;
        }

        int values = ValueColumn(hasHeader ? rows[0] : null, width, keys)
            ?? throw file.At(rows[0].Line)
                .Fault($"Several columns could hold the {word}. Add a header that calls one of them '{word}'.");
        var found = new SampleRow?[names.Count];
        foreach (SampleRow row in body)
        {
            int item = names.Find(row[keys], () => file.At(row.Line, keys + 1));
            bool fits = found[item] is null && row.Width <= Math.Max(width, rows[0].Width);
            found[item] = fits ? row : throw Repeated(file.At(row.Line, 1), row[keys]);
        }

        return ColumnOf([.. found.Select((row, item) => row ?? throw Missing(item))], values);
    }

    /// <summary>
    /// One row of values, or the only column, or one after the rows' numbers. Null for anything else.
    /// </summary>
    private Column? InOrder(List<SampleRow> rows)
    {
        if (rows is [var only] && only.Width == names.Count)
        {
            return new Column(0, null, only.Cells) { PlaceOf = cell => file.At(only.Line, cell + 1) };
        }

        List<SampleRow> body = rows[(rows.Count == names.Count + 1 ? 1 : 0)..];
        int width = rows.Select(row => row.Width).DefaultIfEmpty().Max();
        bool isCounted = width == 2 && HeaderWords.CountsFromZeroOrOne(body.Select(row => row[0]));
        return width == 1 || isCounted ? ColumnOf(body, width - 1) : null;
    }

    /// <summary>
    /// The first column, unless a later one has the names. If those are numbers, its header must say so.
    /// </summary>
    private int KeyColumn(List<SampleRow> rows, int width)
    {
        bool HoldsNames(int column)
        {
            bool isHeaded = rows[0][column].Length > 0 && HeaderWords.NamesRowLabels(rows[0][column]);
            return 2 * rows.Count(row => names.Has(row[column]) && (isHeaded || !row.LooksNumeric(column)))
                > names.Count;
        }

        return Enumerable.Range(0, width).FirstOrDefault(HoldsNames);
    }

    /// <summary>The column that the header calls by the word, or else the only one that could be meant.</summary>
    private int? ValueColumn(SampleRow? header, int width, int keys)
    {
        // pandas and R put a row's number before the names, and call that column nothing.
        int[] others = [.. Enumerable.Range(0, width).Where(k => k != keys && (width == 2 || header?[k] != ""))];
        string key = HeaderWords.Normalize(word);
        int[] named = Array.FindAll(others, k => HeaderWords.Normalize(header?[k] ?? "").TrimEnd('s') == key);
        return (named.Length > 0 ? named : others) is [int only] ? only : null;
    }

    private InputException Missing(int item) =>
        file.Fault($"There is no {word} for {SafeText.Quoted(names[item])}. Give one for every item.");

    private InputException Repeated(Place place, string name) =>
        place.Fault(
            $"{SafeText.Quoted(name)} has more than one {word}. Give it one; for decimal commas, add --decimal comma."
        );

    private Column ColumnOf(List<SampleRow> rows, int place) =>
        new(place, null, rows.ConvertAll(row => row[place]))
        {
            PlaceOf = row => file.At(row < rows.Count ? rows[row].Line : 0, place + 1),
        };
}
