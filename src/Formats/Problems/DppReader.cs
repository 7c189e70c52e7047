namespace BiGreedy.Formats;

/// <summary>Reads a DPP's kernel, or its items' features.</summary>
internal static class DppReader
{
    public static Reading Read(InputFile file, ProblemOptions options)
    {
        MatrixData data = options.Features ? MatrixReader.ReadRows(file, options) : MatrixReader.ReadSquare(file, options, " If each row is an item's features, add --features.");
        file.Notes.Insert(0, $"{SafeText.Count(data.Rows, "item")}, {(options.Features ? SafeText.Count(data.Columns, "feature") : "a kernel")}");
        double scale = options.Scale ?? 1;
        return new Reading(
            () => new DppObjective(options.Features ? new FeatureKernel(data.ToDense(), scale) : new DenseKernel(data.ToDense(), scale), options.Regularizer ?? 0, options.Size),
            data.Names,
            data.PlaceOf);
    }
}
