namespace BiGreedy.Formats;

/// <summary>A DPP's kernel, or its items' features.</summary>
internal sealed class DppKind() : ProblemKind("dpp")
{
    public override string Example => "features.csv --features --size 10";

    public override IReadOnlyList<(string Name, string Help)> Options =>
        [
            ("features", "The rows are feature vectors, not a kernel."),
            Fractional,
            ("scale", "Multiply the kernel; more gives larger sets (1)."),
            ("regularizer", "Add this multiple of |x|^2 (0)."),
            RowLabels,
        ];

    public override Objective Toy() =>
        DppObjective.FromKernel(
            new[,]
            {
                { 2, 1.8, 0 },
                { 1.8, 2, 0.1 },
                { 0, 0.1, 2 },
            }
        );

    public override Reading Read(InputFile file, ProblemOptions options)
    {
        const string Hint = " If each row is an item's features, add --features.";
        var source = new Source(file, options, options.Features ? Purpose.Items : Purpose.Matrix) { Columns = new() };
        MatrixData data = options.Features ? ReadFeatures(source) : MatrixReader.ReadSquare(source, Hint);
        string form = options.Features ? SafeText.Count(data.Columns, "feature") : "a kernel";
        file.Notes.Insert(0, $"{SafeText.Count(data.Rows, "item")}, {form}");
        return new Reading(Create, data.Names, data.PlaceOf)
        {
            Labels = new() { Variables = null, SetValue = "log-determinant" },
            Columns = source.Columns,
        };

        DppObjective Create()
        {
            double scale = options.Scale ?? 1;
            DppKernel kernel = options.Features
                ? new FeatureKernel(data.ToDense(), scale)
                : new DenseKernel(data.ToDense(), scale);
            return new DppObjective(kernel, options.Regularizer ?? 0, options.Size);
        }
    }

    public override string Write(OutputFile file, ObjectiveData data, Box box)
    {
        var features = data.Find("features") as Matrix;
        file.WriteMatrix(features ?? data.Get<Matrix>("kernel"));
        return features is null ? "" : "--features";
    }

    private static MatrixData ReadFeatures(Source source)
    {
        var items = ItemTable.OfAnyShape(source);
        ClassColumn.SetAside(items, source);
        items.SettleByContent();
        return items.Take(items.Roles.UseTheRest("features"), items.Names);
    }
}
