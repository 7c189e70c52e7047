namespace BiGreedy.Formats;

/// <summary>Settles whether a first row and a first column that hold only numbers are data or labels.</summary>
internal static class TableLayout
{
    /// <summary>
    /// For a table that has as many data columns as rows, plus some more, the shape settles it. Returns whether there
    /// are row labels.
    /// </summary>
    public static bool ByShape(Table table, ProblemOptions options, int extraColumns = 0)
    {
        bool? declared = options.HasRowLabels ?? (ShowsLabels(table) ? true : null);
        int columns = table.Width - extraColumns;
        if (
            table.Header is null
            && options.HasHeader is null
            && table.RowCount > 1
            && table.RowCount - 1 == columns - (declared == true ? 1 : 0)
        )
        {
            string[] names = table.FirstRow[(declared == true ? 1 : 0)..];
            if (
                HeaderWords.CountsFromZeroOrOne(names)
                || (declared == true && names.SequenceEqual(FirstColumn(table).Skip(1)))
            )
            {
                table.MakeFirstRowHeader();
            }
        }

        List<string> first = FirstColumn(table);
        bool couldBeLabels =
            HeaderWords.CountsFromZeroOrOne(first)
            || first.Exists(cell => cell.Length > 0 && !NumberReader.LooksNumeric(cell))
            || (table.Header is [var corner, ..] && HeaderWords.NamesRowLabels(corner));
        return declared ?? (columns == table.RowCount + 1 && couldBeLabels);
    }

    /// <summary>
    /// For a table of any shape only the content can tell, and a doubt is refused. Returns whether there are row
    /// labels.
    /// </summary>
    public static bool ByContent(Table table, ProblemOptions options)
    {
        if (
            table.Header is null
            && options.HasHeader is null
            && table.RowCount > 1
            && table.Width > 1
            && HeaderWords.Counts(table.FirstRow, 0)
        )
        {
            if (table.Width < 3 || table.HasOnlyWholeNumbers())
            {
                throw table
                    .Place(0, 0)
                    .Fault(
                        "The first row counts 0, 1, ..., so it could be a header or data. "
                            + "Say which with --header yes or --header no."
                    );
            }

            table.MakeFirstRowHeader();
            table.File.Notes.Add("took the first row, 0, 1, 2, ..., as a header (--header no keeps it)");
        }

        if (options.HasRowLabels is { } declared)
        {
            return declared;
        }

        if (
            ShowsLabels(table)
            || (table.Header is not null && table.Width > 1 && HeaderWords.NamesRowLabels(table.Header[0]))
        )
        {
            return true;
        }

        bool isUnnamedOrAnId =
            table.Header is null || HeaderWords.Normalize(table.Header[0]).EndsWith("id", StringComparison.Ordinal);
        return
            isUnnamedOrAnId
            && table.RowCount > 3
            && table.Width > 1
            && HeaderWords.CountsFromZeroOrOne(FirstColumn(table))
            ? throw table
                .Place(0, 0)
                .Fault(
                    "The first column counts the rows, so it could be labels or data. "
                        + "Say which with --labels yes or --labels no."
                )
            : false;
    }

    /// <summary>
    /// The column of names: the first if it holds labels, else the only one that is all words; −1 for none.
    /// </summary>
    public static int NameColumn(Table table, bool firstHoldsLabels) =>
        firstHoldsLabels ? 0
        : Enumerable
            .Range(1, table.Width - 1)
            .Where(column =>
                table.Text(column)?.TrueForAll(cell => cell.Length > 0 && !NumberReader.LooksNumeric(cell)) == true
            )
            .ToArray()
            is [int only]
        && table.Header is not null
            ? only
        : -1;

    /// <summary>
    /// The names in a column, if there is one. A spreadsheet's closing row of totals is refused, since it would pass
    /// for an item.
    /// </summary>
    public static List<string>? Names(Table table, int column)
    {
        List<string>? names = table.Text(column);
        return
            names is [_, _, .., var last]
            && HeaderWords.Normalize(last) is "total" or "totals" or "grandtotal" or "sum" or "average"
            ? throw table
                .Place(names.Count - 1, column)
                .Fault(
                    $"The last row, '{last}', looks like a summary of the others. "
                        + $"Remove it, or if it is an item, rename it."
                )
            : names;
    }

    public static List<string> FirstColumn(Table table) => table.Text(0) ?? [];

    /// <summary>
    /// One mistyped number does not make a column of names, unless the rest are whole numbers under a header.
    /// </summary>
    private static bool ShowsLabels(Table table)
    {
        List<string> cells = FirstColumn(table);
        int names = cells.Count(cell => cell.Length > 0 && !NumberReader.LooksNumeric(cell));
        return table.Header is ["", _, ..]
            || 2 * names > cells.Count
            || (names > 0 && table.Header is not null && HeaderWords.NamesRowLabels(table.Header[0]));
    }
}
