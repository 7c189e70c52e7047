namespace BiGreedy.Formats;

/// <summary>What the kinds that are given as a graph share.</summary>
internal abstract class GraphKind(string name) : ProblemKind(name)
{
    public override IReadOnlyList<(string Name, string Help)> Options =>
        [
            ("directed", "Each line is an arc."),
            ("undirected", "Each line is an edge, counted once if listed both ways."),
            ("weight", "The column or attribute with an edge's weight, or none for 1."),
            ("sum-repeats", "Add up edges that are listed more than once."),
        ];

    protected static Reading ReadingOf(GraphData data, Func<Objective> create, AnswerLabels labels) =>
        new(create, data.Names, data.PlaceOf)
        {
            DescribeEntry = (source, target, name) =>
                $"the weight of the edge between {name(source)} and {name(target)}",
            Labels = labels,
        };
}
