namespace BiGreedy.Formats;

/// <summary>Reads the problems that are given as a graph.</summary>
internal static class GraphProblems
{
    public static Reading ReadCut(InputFile file, ProblemOptions options)
    {
        GraphData data = GraphReader.Read(file, options, directionMatters: false, usesLoops: false);
        file.Notes.AddRange(data.Graph.IsDirected ? ["an arc counts whichever way it crosses the cut"] : []);
        return Of(data, () => options.MeanField ? MeanFieldObjective.Ising(data.Graph) : new CutObjective(data.Graph));
    }

    public static Reading ReadRevenue(InputFile file, ProblemOptions options)
    {
        bool isTrial = ProblemOption.Choice(options.Model ?? "advocate", ["advocate", "trial"]) == "trial";
        if (isTrial ? options.Probability is not null : (options.Alpha ?? options.Beta ?? options.Gamma) is not null)
        {
            throw new InvalidProblemException("--probability belongs to --model advocate, and --alpha, --beta and --gamma to --model trial. Leave out those of the other model.");
        }

        GraphData data = GraphReader.Read(file, options, directionMatters: true, usesLoops: isTrial);
        return Of(data, () => isTrial
            ? new TrialRevenue(data.Graph, options.Alpha ?? TrialRevenue.DefaultAlpha, options.Beta ?? TrialRevenue.DefaultBeta, options.Gamma ?? TrialRevenue.DefaultGamma, options.Budget ?? TrialRevenue.DefaultBudget)
            : new AdvocateRevenue(data.Graph, options.Probability ?? AdvocateRevenue.DefaultProbability, options.Budget ?? AdvocateRevenue.DefaultBudget));
    }

    private static Reading Of(GraphData data, Func<Objective> create) => new(create, data.Names, data.PlaceOf)
    {
        DescribeEntry = (source, target, name) => $"the weight of the edge between {name(source)} and {name(target)}",
    };
}
