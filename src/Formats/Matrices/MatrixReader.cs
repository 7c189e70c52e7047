namespace BiGreedy.Formats;

/// <summary>Reads a matrix from text, .npy or Matrix Market, which are told apart by content and not by name.</summary>
internal static class MatrixReader
{
    /// <summary>Reads a square matrix. The hint is added to the refusal of one that is not.</summary>
    public static MatrixData ReadSquare(InputFile file, ProblemOptions options, string hint = "")
    {
        MatrixData data = ReadSelfDescribing(file, options) ?? SquareFromText(file, options);
        return data.Rows == data.Columns
            ? data
            : throw data.PlaceOf(data.Rows - 1, data.Columns - 1)
                .Fault(
                    $"The matrix is not square: it has {SafeText.Count(data.Rows, "row")} and "
                        + $"{SafeText.Count(data.Columns, "column")}. "
                        + $"Look for a missing row, or mark numbers that are labels with --header yes or --labels "
                        + $"yes.{hint}"
                );
    }

    /// <summary>Reads a matrix with one item in each row.</summary>
    public static MatrixData ReadRows(InputFile file, ProblemOptions options)
    {
        if (ReadSelfDescribing(file, options) is { } data)
        {
            return data;
        }

        Table table = TableReader.Read(file, options);
        int nameColumn = TableLayout.NameColumn(table, TableLayout.ByContent(table, options));
        return From(table, table.ColumnsBut(nameColumn), TableLayout.Names(table, nameColumn));
    }

    /// <summary>Reads a row or a column of a known length.</summary>
    public static (double[] Values, IReadOnlyList<string>? Names) ReadVector(
        InputFile file,
        ProblemOptions options,
        int length
    )
    {
        MatrixData? data = ReadSelfDescribing(file, options);
        if (data is null)
        {
            Table table = TableReader.Read(file, options);
            bool isColumn = table.Width <= 2 && !(table.Width == length && table.RowCount == 1);
            if (
                table.Header is null
                && table.RowCount == (isColumn ? length + 1 : 2)
                && HeaderWords.Counts(table.FirstRow, 0)
            )
            {
                table.MakeFirstRowHeader();
            }

            List<string> first = TableLayout.FirstColumn(table);
            bool hasLabels =
                table.Width == (isColumn ? 2 : length + 1)
                && (
                    table.Header is not null
                    || !first.All(cell => NumberReader.LooksNumeric(cell))
                    || HeaderWords.Counts(first, 0)
                );
            data = From(
                table,
                DataColumns(table, hasLabels),
                isColumn ? (hasLabels ? first : null) : table.Header?[(hasLabels ? 1 : 0)..]
            );
        }

        return Math.Min(data.Rows, data.Columns) == 1 && Math.Max(data.Rows, data.Columns) == length
            ? (data.ToDense().Data, data.Names)
            : throw data.PlaceOf(0, 0)
                .Fault(
                    $"This is {data.Rows} by {data.Columns}, but one row or one column of {length} numbers is "
                        + $"needed. Check its length; if it is a column with decimal commas, add --decimal comma."
                );
    }

    public static MatrixData? ReadSelfDescribing(InputFile file, ProblemOptions options) =>
        Npy.Matches(file) ? new MatrixData(Npy.Read(file), null, file.Place)
        : MatrixMarket.Matches(file) ? MatrixMarket.Read(file, options)
        : null;

    public static int[] DataColumns(Table table, bool hasLabels) => table.ColumnsBut(hasLabels ? 0 : -1);

    public static MatrixData From(Table table, int[] columns, IReadOnlyList<string>? names)
    {
        if (columns.Length == 0 || table.RowCount == 0)
        {
            throw table
                .File.Place.At(1)
                .Fault("There are labels but no numbers. Check the file, or name its separator with --delimiter.");
        }

        Matrix matrix = table.ToMatrix(columns);
        table.ReleaseNumbers();
        return new MatrixData(matrix, null, table.File.Place)
        {
            Names = names,
            PlaceOf = (row, column) => table.Place(row, columns[column]),
        };
    }

    /// <summary>Where the columns bear the rows' names in another order, puts them in the rows' order.</summary>
    public static int[] MatchedToRows(Table table, int[] columns, IReadOnlyList<string> rowNames)
    {
        if (
            table.Header is not { } header
            || columns.Length != rowNames.Count
            || rowNames.Distinct().Count() != rowNames.Count
        )
        {
            return columns;
        }

        ILookup<string, int> byName = columns.ToLookup(column => header[column]);
        int[] matched = rowNames.All(byName.Contains) ? [.. rowNames.Select(name => byName[name].First())] : columns;
        if (!matched.SequenceEqual(columns))
        {
            table.File.Notes.Add("matched the columns to the rows by name");
        }

        return matched;
    }

    private static MatrixData SquareFromText(InputFile file, ProblemOptions options)
    {
        Table table = TableReader.Read(file, options);
        bool hasLabels = TableLayout.ByShape(table, options);
        int[] columns = DataColumns(table, hasLabels);
        if (!hasLabels)
        {
            return From(table, columns, table.Header);
        }

        // A data frame with named columns and the default index is known by its columns' names.
        List<string> rowNames = TableLayout.FirstColumn(table);
        bool rowsAreUnnamed =
            HeaderWords.CountsFromZeroOrOne(rowNames)
            && table.Header?.Skip(1).Any(name => !NumberReader.IsWhole(name.TrimStart('V', 'X'))) == true;
        return From(table, MatchedToRows(table, columns, rowNames), rowsAreUnnamed ? table.Header?[1..] : rowNames);
    }
}
