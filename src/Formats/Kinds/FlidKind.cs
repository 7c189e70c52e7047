namespace BiGreedy.Formats;

/// <summary>A FLID model: one item a row, with its utility and then its weights.</summary>
internal sealed class FlidKind() : ProblemKind("flid")
{
    public override string Example => "model.csv --algorithm dg-meanfield";

    public override IReadOnlyList<(string Name, string Help)> Options => [RowLabels];

    public override Reading Read(InputFile file, ProblemOptions options)
    {
        MatrixData data = MatrixReader.ReadSelfDescribing(file, options) ?? FromText(file, options);
        Matrix all = data.ToDense();
        file.Notes.Insert(
            0,
            $"{SafeText.Count(all.Rows, "item")}, {SafeText.Count(all.Columns - 1, "latent dimension")}"
        );
        Objective Create() =>
            MeanFieldObjective.Flid(all.Column(0), Matrix.Build(all.Rows, all.Columns - 1, (i, d) => all[i, d + 1]));
        return new Reading(Create, data.Names, (row, d) => data.PlaceOf(row, d + 1))
        {
            DescribeEntry = (row, d, name) => $"weight {d + 1} of item {name(row)}",
            Labels = new() { Value = "ELBO", Variables = "marginals" },
        };
    }

    public override string Write(OutputFile file, ObjectiveData data, Box box)
    {
        double[] utilities = data.Get<double[]>("utilities");
        Matrix weights = data.Get<Matrix>("weights");
        file.WriteTable(["utility", .. OutputFile.Numbered("w", weights.Columns)], weights.Rows, i =>
            [utilities[i], .. weights.Row(i)]
        );
        return "";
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
            throw table
                .Place(0, 0)
                .Fault(
                    "A column of numbers comes before 'utility', and could be labels or weights. "
                        + "Say which with --labels yes or --labels no."
                );
        }

        return MatrixReader.From(table, columns, TableLayout.Names(table, nameColumn));
    }
}
