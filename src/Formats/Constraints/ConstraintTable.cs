namespace BiGreedy.Formats;

/// <summary>
/// Linear constraints as a table with one in each row. The header has lower, upper or both, perhaps name, and either a
/// column for each variable that is used, or one called coefficients with a list in each cell.
/// </summary>
internal sealed class ConstraintTable
{
    private static readonly string[] LowerWords = ["lower", "lb", "min", "minimum"],
        UpperWords = ["upper", "ub", "max", "maximum"],
        NameWords = ["name", "constraint"];

    private readonly Source source;
    private readonly RowReader reader;
    private readonly ItemNames names;
    private readonly SampleRow header;
    private readonly int lower;
    private readonly int upper;
    private readonly int title;
    private readonly int list;

    private ConstraintTable(Source source, ItemNames names, SampleRow header)
    {
        (this.source, reader, this.names, this.header) = (source, source.Rows, names, header);
        (lower, upper, list) = (ColumnCalled(LowerWords), ColumnCalled(UpperWords), ColumnCalled(["coefficients"]));
        title =
            ColumnCalled(NameWords) is >= 0 and int named ? named
            : header[0].Length == 0 ? 0
            : -1;
    }

    private Place File => reader.File.Place;

    public static List<LinearRow> Read(Source source, ItemNames names)
    {
        RowReader reader = source.Rows;
        List<SampleRow> rows = SideFile.AllRows(reader);
        int top = rows.FindIndex(row =>
            row.Cells.Any(cell => LowerWords.Concat(UpperWords).Contains(HeaderWords.Normalize(cell)))
        );
        if (top < 0 || rows.Take(top).Any(row => row.NumberCount > 1))
        {
            throw source
                .File.Place.At(rows.Count > 0 ? rows[0].Line : 1)
                .Fault(
                    "A table of constraints starts with a header. Name a column for each variable, and lower, "
                        + "upper or both."
                );
        }

        var table = new ConstraintTable(source, names, rows[top]);
        (int Column, int Variable)[] variables = table.list >= 0 ? [] : table.Variables();
        List<LinearRow> read = rows[(top + 1)..].ConvertAll(row => table.ReadRow(row, variables));
        reader.Numbers.RequireCertainty();
        return read;
    }

    /// <summary>
    /// The first of the words that heads a column. Only the very first may also be a variable's name.
    /// </summary>
    private int ColumnCalled(string[] words) =>
        words
            .Select(word =>
                Array.FindIndex(header.Cells, cell =>
                    HeaderWords.Normalize(cell) == word && (word == words[0] || !names.Has(cell))
                )
            )
            .FirstOrDefault(place => place >= 0, -1);

    /// <summary>
    /// By their names, or in order if there is a column for each and the header uses other words or counts.
    /// </summary>
    private (int, int)[] Variables()
    {
        int[] columns =
        [
            .. Enumerable.Range(0, header.Width).Where(k => k != lower && k != upper && k != title && !IsRemark(k)),
        ];
        string[] words = Array.ConvertAll(columns, k => header[k]);
        bool areOtherWords = !words.Any(names.Has) || (!words.All(names.Has) && HeaderWords.CountsFromZeroOrOne(words));
        if (areOtherWords && columns.Length == names.Count)
        {
            return [.. columns.Select((column, variable) => (column, variable))];
        }

        (int Column, int Variable)[] found = Array.ConvertAll(columns, k =>
            (k, names.Find(header[k], () => File.At(header.Line, k + 1)))
        );
        return found.Length > 0 && found.DistinctBy(pair => pair.Variable).Count() == found.Length
            ? found
            : throw File.At(header.Line)
                .Fault("The header names no variable, or one of them twice. Give one column to each that is used.");
    }

    private bool IsRemark(int column) =>
        (column == 0 && header[0].Length == 0)
        || (HeaderWords.NamesRemarks(header[column]) && !names.Has(header[column]));

    private LinearRow ReadRow(SampleRow row, (int Column, int Variable)[] variables)
    {
        // A sheet leaves out the empty cells at the end of a row.
        if (row.Width > header.Width || (row.WrittenWidth < header.Width && !source.IsWorkbook))
        {
            throw File.At(row.Line, Math.Min(row.Width, header.Width) + 1)
                .Fault(
                    $"This row has {SafeText.Count(Math.Max(row.Width, row.WrittenWidth), "cell")} where the header "
                        + $"has {header.Width}. Give one for each, empty where there is no limit."
                );
        }

        SortedDictionary<int, double> coefficients = list >= 0 ? Listed(row) : [];
        foreach ((int column, int variable) in variables.Where(pair => row[pair.Column].Length > 0))
        {
            coefficients[variable] = reader.Numbers.Read(row[column], File.At(row.Line, column + 1));
        }

        var limits = new Interval(
            LimitAt(row, lower) ?? double.NegativeInfinity,
            LimitAt(row, upper) ?? double.PositiveInfinity
        );
        bool isNamed = title >= 0 && (header[title].Length > 0 || !NumberReader.IsWhole(row[title]));
        return ConstraintJson.Checked(isNamed ? row[title] : "", coefficients, limits, () => File.At(row.Line));
    }

    /// <summary>R writes NA where pandas leaves a cell empty.</summary>
    private double? LimitAt(SampleRow row, int column) =>
        column < 0 || row[column] is "" or "NA"
            ? null
            : NoLimit.Parse(row[column]) ?? reader.Numbers.Read(row[column], File.At(row.Line, column + 1));

    /// <summary>A cell such as [1, 2], or 1 2.</summary>
    private SortedDictionary<int, double> Listed(SampleRow row)
    {
        Place place = File.At(row.Line, list + 1);
        string[] words = row[list]
            .Split(['[', ']', '(', ')', ',', ';', ' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var numbers = new NumberReader('.', Cells.Whitespace);
        return words.Length == names.Count
            ? new(words.Index().ToDictionary(word => word.Index, word => numbers.Read(word.Item, place)))
            : throw place.Fault(
                $"This list has {SafeText.Count(words.Length, "number")} where {names.Count} are needed. "
                    + $"Give one for each variable, or give the variables columns of their own."
            );
    }
}
