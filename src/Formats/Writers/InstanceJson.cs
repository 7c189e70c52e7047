using System.Text.Json;

namespace BiGreedy.Formats;

/// <summary>Writes any built-in objective as one JSON object with all its data, for a solver in another language.</summary>
internal static class InstanceJson
{
    public static void Write(string path, Objective objective, bool flushToDisk = true) => AtomicFile.Write(
        path,
        stream => JsonOutput.WriteObject(stream, indented: false, json =>
        {
            json.WriteNumber(FormatVersion.Key, FormatVersion.Current);
            json.WriteString("kind", WriteData(json, objective));
            json.WriteNumbers("lower", objective.Box.Lower);
            json.WriteNumbers("upper", objective.Box.Upper);
        }),
        flushToDisk);

    public static Graph GraphOf(Objective objective) => objective switch
    {
        CutObjective cut => cut.Graph,
        MeanFieldObjective { Energy: CutObjective cut } => cut.Graph,
        AdvocateRevenue revenue => revenue.Graph,
        _ => ((TrialRevenue)objective).Graph,
    };

    /// <summary>Writes the members that are the kind's own, and returns the kind.</summary>
    private static string WriteData(Utf8JsonWriter json, Objective objective)
    {
        switch (objective)
        {
            case CutObjective or MeanFieldObjective { Energy: CutObjective }:
                WriteGraph(json, GraphOf(objective));
                json.WriteBoolean("mean_field", objective is MeanFieldObjective);
                return "cut";
            case QuadraticObjective quadratic:
                QpJson.WriteMembers(json, quadratic);
                return "qp";
            case DppObjective dpp:
                json.WriteMatrix(dpp.Kernel is FeatureKernel ? "features" : "kernel", dpp.Kernel is FeatureKernel kernel ? kernel.Features : dpp.Kernel.Dense);
                json.WriteOptional("size", dpp.Size);
                json.WriteNumber("regularizer", dpp.Regularizer);
                return "dpp";
            case MeanFieldObjective { Energy: FlidEnergy flid }:
                json.WriteNumbers("utilities", flid.Utilities);
                json.WriteMatrix("weights", flid.Weights);
                return "flid";
            case AdvocateRevenue advocate:
                WriteGraph(json, advocate.Graph);
                json.WriteString("model", "advocate");
                json.WriteNumber("probability", advocate.Probability);
                return "revenue";
            case TrialRevenue trial:
                WriteGraph(json, trial.Graph);
                json.WriteString("model", "trial");
                json.WriteNumber("alpha", trial.Alpha);
                json.WriteNumber("beta", trial.Beta);
                json.WriteNumber("gamma", trial.Gamma);
                return "revenue";
            case LogisticObjective logistic:
                json.WriteMatrix("features", logistic.Samples.Features);
                json.WriteNumbers("labels", [.. logistic.Samples.Labels.Select(positive => positive ? 1.0 : -1.0)]);
                json.WriteNumber("lambda", logistic.Penalty.Lambda);
                json.WriteNumber("gamma", logistic.Penalty.Gamma);
                json.WriteNumber("regularizer", logistic.Penalty.Regularizer);
                return "logistic";
            default:
                throw new ArgumentException("The objective has no file form.", nameof(objective));
        }
    }

    private static void WriteGraph(Utf8JsonWriter json, Graph graph)
    {
        json.WriteBoolean("directed", graph.IsDirected);
        json.WriteStartArray("edges");
        foreach ((int source, int target, double weight) in graph.Edges())
        {
            json.WriteNumbers(null, [source, target, weight]);
        }

        json.WriteEndArray();
    }
}
