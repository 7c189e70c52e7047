namespace BiGreedy.Formats;

/// <summary>Reads a FLID model: one item a row, with its utility and then its weights.</summary>
internal static class FlidReader
{
    public static Reading Read(InputFile file, ProblemOptions options)
    {
        MatrixData data = MatrixReader.ReadSelfDescribing(file, options) ?? FromText(file, options);
        Matrix all = data.ToDense();
        file.Notes.Insert(0, $"{SafeText.Count(all.Rows, "item")}, {SafeText.Count(all.Columns - 1, "latent dimension")}");
        return new Reading(() => MeanFieldObjective.Flid(all.Column(0), Matrix.Build(all.Rows, all.Columns - 1, (i, d) => all[i, d + 1])), data.Names, (row, d) => data.PlaceOf(row, d + 1))
        {
            DescribeEntry = (row, d, name) => $"weight {d + 1} of item {name(row)}",
        };
    }

    private static MatrixData FromText(InputFile file, ProblemOptions options)
    {
        Table table = TableReader.Read(file, options);
        int named = table.Find("utility", "utilities", "u");
        bool hasLabels = named != 0 && TableLayout.ByContent(table, options);
        int nameColumn = TableLayout.NameColumn(table, hasLabels);
        int[] columns = [.. table.ColumnsBut(nameColumn).OrderBy(column => column == named ? 0 : 1)];
        if (named == 1 && nameColumn < 0 && options.HasRowLabels is null)
        {
            throw table.Place(0, 0).Fault("A column of numbers comes before 'utility', and could be labels or weights. Say which with --labels yes or --labels no.");
        }

        return MatrixReader.From(table, columns, TableLayout.Names(table, nameColumn));
    }
}
