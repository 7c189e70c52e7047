namespace BiGreedy.Formats;

/// <summary>Writes a generated objective in the form that its kind reads.</summary>
internal static class ProblemWriter
{
    /// <summary>Writes the file, and returns the arguments of solve that read it, with FILE for its path.</summary>
    public static string Write(string path, Objective objective)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        switch (objective)
        {
            case PricingObjective pricing:
                Require(path, extension, ".csv");
                WritePricing(path, pricing);
                return "pricing FILE";
            case CutObjective or MeanFieldObjective { Energy: CutObjective } or AdvocateRevenue or TrialRevenue:
                WriteGraph(path, extension, InstanceJson.GraphOf(objective));
                return objective switch { CutObjective => "cut FILE", MeanFieldObjective => "cut FILE --mean-field", AdvocateRevenue => "revenue FILE", _ => "revenue FILE --model trial" };
            case QuadraticObjective:
                Require(path, extension, ".json");
                InstanceJson.Write(path, objective);
                return "qp FILE";
            case DppObjective { Kernel: FeatureKernel kernel }:
                WriteMatrix(path, extension, kernel.Features);
                return "dpp FILE --features";
            case DppObjective dpp:
                WriteMatrix(path, extension, dpp.Kernel.Dense);
                return "dpp FILE";
            case MeanFieldObjective { Energy: FlidEnergy flid }:
                Require(path, extension, ".csv");
                WriteTable(path, ["utility", .. Numbered("w", flid.Weights.Columns)], flid.Dimension, i => [flid.Utilities[i], .. flid.Weights.Row(i)]);
                return "flid FILE";
            case LogisticObjective logistic:
                Require(path, extension, ".csv");
                Matrix features = logistic.Samples.Features;
                WriteTable(path, ["label", .. Numbered("x", features.Columns)], features.Rows, sample => [logistic.Samples.Labels[sample] ? 1 : 0, .. features.Row(sample)]);
                return "logistic FILE";
            default:
                throw new ArgumentException("The objective has no file form.", nameof(objective));
        }
    }

    /// <summary>Refuses a name that promises another format than the one written.</summary>
    private static void Require(string path, string extension, params string[] fitting)
    {
        if (extension is ".json" or ".csv" or ".npy" or ".mtx" or ".gz" or ".in" or ".xlsx" && !fitting.Contains(extension))
        {
            throw new Place(path).Fault($"This family cannot be written as {extension}. End the name in {string.Join(" or ", fitting)}.");
        }
    }

    private static IEnumerable<string> Numbered(string stem, int count) => Enumerable.Range(1, count).Select(number => $"{stem}{number}");

    private static void WriteTable(string path, string[]? header, int rows, Func<int, object?[]> row) =>
        CsvOutput.Write(path, (header is null ? [] : new[] { header }).Concat(Enumerable.Range(0, rows).Select(row)));

    private static void WritePricing(string path, PricingObjective pricing)
    {
        string[] names = [.. Numbered("product", pricing.Dimension)];
        WriteTable(path, ["name", "cost", "lowest", "highest", "base_demand", .. names], names.Length, i =>
            [names[i], pricing.Costs[i], pricing.Box.Lower[i], pricing.Box.Upper[i], pricing.BaseDemand[i], .. pricing.PriceEffects.Row(i)]);
    }

    private static void WriteMatrix(string path, string extension, Matrix matrix)
    {
        Require(path, extension, ".csv", ".npy", ".mtx");
        if (extension == ".npy")
        {
            AtomicFile.Write(path, stream => Npy.Write(stream, matrix));
        }
        else if (extension == ".mtx")
        {
            AtomicFile.WriteText(path, writer => MatrixMarket.Write(writer, matrix));
        }
        else
        {
            WriteTable(path, null, matrix.Rows, row => [.. matrix.Row(row)]);
        }
    }

    private static void WriteGraph(string path, string extension, Graph graph)
    {
        Require(path, extension, ".txt", ".csv", ".mtx");
        char delimiter = extension == ".csv" ? ',' : ' ';
        AtomicFile.WriteText(path, writer =>
        {
            if (extension == ".mtx")
            {
                MatrixMarket.Write(writer, graph);
                return;
            }

            writer.WriteLine($"{graph.NodeCount}{delimiter}{graph.Edges().Count()}");
            foreach ((int source, int target, double weight) in graph.Edges())
            {
                writer.WriteLine(InvariantText.Invariant($"{source + 1}{delimiter}{target + 1}{delimiter}{weight}"));
            }
        });
    }
}
