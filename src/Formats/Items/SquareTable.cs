namespace BiGreedy.Formats;

/// <summary>A table whose columns stand for the same items as its rows.</summary>
internal static class SquareTable
{
    public static MatrixData Read(Source source, bool isGraph)
    {
        var items = ItemTable.OfKnownShape(source, extraColumns: 0, Infinities.None, mayBeNamedTotal: !isGraph);
        string[] header = items.Table.Header ?? [];
        items.SettleByShape(
            items.Table.RowCount,
            mayBeLabels: first => first.CountsRows || first.HasWords || first.Cells.All(header.Contains) || isGraph,
            idsNeedSurplus: true
        );
        List<Column> columns = items.Roles.Open;
        string[]? columnNames = items.Table.NamesOf(columns);
        columns.ForEach(column => items.Roles.Give(column, Role.Data));
        if (items.Names is not { } rowNames)
        {
            return items.Take(columns, columnNames);
        }

        // A data frame with named columns and the default index is known by its columns' names.
        bool columnsAreNamed = columnNames?.Any(name => !NumberReader.IsWhole(name.TrimStart('V', 'X'))) == true;
        bool rowsAreUnnamed = columnsAreNamed && HeaderWords.CountsFromZeroOrOne(rowNames);
        List<Column>? matched = MatchedToRows(columns, rowNames, source.File);
        if (isGraph && matched is null && !rowsAreUnnamed && columnNames is not null)
        {
            RefuseOtherNodes(columnNames, rowNames, items.Table);
        }

        return items.Take(matched ?? columns, rowsAreUnnamed ? columnNames : rowNames);
    }

    /// <summary>The columns that bear the rows' names, in the rows' order; null unless every row has one.</summary>
    public static List<Column>? MatchedToRows(List<Column> columns, IReadOnlyList<string> rowNames, InputFile file)
    {
        string[] keys = [.. rowNames.Select(NameKey.Of)];
        ILookup<string, Column> byName = columns.ToLookup(column => NameKey.Of(column.Name ?? ""));
        if (columns.Count < keys.Length || keys.Distinct().Count() < keys.Length || !keys.All(byName.Contains))
        {
            return null;
        }

        List<Column> matched = [.. keys.Select(key => byName[key].First())];
        if (!matched.SequenceEqual(columns.Intersect(matched)))
        {
            file.Notes.Add("matched the columns to the rows by name");
        }

        return matched;
    }

    /// <summary>
    /// A cross table of sources and targets can be square by chance. R rewrites names, and pandas counts.
    /// </summary>
    private static void RefuseOtherNodes(string[] columnNames, IReadOnlyList<string> rowNames, Table table)
    {
        bool areOnlyCounted =
            HeaderWords.CountsFromZeroOrOne(columnNames.Select(name => name.TrimStart('V', 'X')))
            && (!NumberReader.IsWhole(columnNames[0]) || !rowNames.All(name => NumberReader.IsWhole(name)));
        foreach ((string column, string row) in areOnlyCounted ? [] : columnNames.Zip(rowNames))
        {
            if (HeaderWords.Normalize(column) != HeaderWords.Normalize(row) && column != $"X{row}")
            {
                throw table.HeaderPlace.Fault(
                    $"The adjacency matrix has the column {SafeText.Quoted(column)} where it has the row "
                        + $"{SafeText.Quoted(row)}. Give every node both a row and a column, or give an edge list."
                );
            }
        }
    }
}
