namespace BiGreedy.Formats;

/// <summary>What it means that an edge is listed again.</summary>
internal enum Repeats
{
    /// <summary>The file does not say. They count once, unless the user has them added.</summary>
    Unknown,
    AddUp,
    CountOnce,
}

/// <summary>Edges as a file lists them, before repeats are settled.</summary>
/// <param name="Edges">The edges, between places from 0.</param>
/// <param name="Names">The nodes' names.</param>
/// <param name="IsDirected">What the file says of direction, if anything.</param>
/// <param name="Repeats">What the format says of repeats.</param>
internal sealed record ListedEdges(Coordinates Edges, IReadOnlyList<string> Names, bool? IsDirected, Repeats Repeats);

/// <summary>Gathers the edges and lone nodes of any text format.</summary>
internal sealed class EdgeCollector(InputFile file)
{
    /// <summary>From this many edges on, room is made by the share of the file that has been read.</summary>
    private const int ManyEdges = 1 << 16;

    private const double SpareShare = 1.05,
        LeastGrowth = 1.25;

    public NodeIds Ids { get; } = new();

    /// <summary>Between the codes of <see cref="Ids"/>.</summary>
    public Coordinates Edges { get; } = new(0, 0);

    public List<int> LoneNodes { get; } = [];

    public int Count => Edges.Values.Count;

    public void Add(int source, int target, double weight, int line)
    {
        MakeRoom(1, line);
        Edges.Add(source, target, weight, line);
    }

    /// <summary>Makes room for so many more edges, from a line on.</summary>
    public void MakeRoom(int more, int line)
    {
        int needed = Count + more;
        if (needed > Edges.Values.Capacity && needed >= ManyEdges)
        {
            Limits.RequireGraph(file.Place.At(line), 0, needed);
            double expected = SpareShare * needed / (file.ShareRead ?? 0.5);
            Edges.Reserve((int)Math.Clamp(expected, LeastGrowth * needed, LeastGrowth * Limits.MaxEdges));
        }
    }

    public ListedEdges Finish(int? declaredNodes, bool? isDirected, Repeats repeats)
    {
        if (Ids.Lookalikes() is [string one, string other])
        {
            file.Notes.Add(
                $"kept names that differ only in case apart, "
                    + $"such as {SafeText.Quoted(one)} and {SafeText.Quoted(other)}"
            );
        }

        return new ListedEdges(Edges, Ids.Renumber(Edges, LoneNodes, declaredNodes), isDirected, repeats);
    }

    public InputException NoEdges() =>
        file.Place.At(1).Fault("There are no edges. Give one on each line: a source, a target and perhaps a weight.");

    /// <summary>For a format that declares its edges.</summary>
    public InputException Miscounted(int line, double declared) =>
        file
            .Place.At(line)
            .Fault(
                $"This line promises {declared:F0} edges, but there are {Count}"
                    + $"{(Count < declared ? ", so the file is cut short" : "")}. "
                    + $"Copy it again, or if it was changed on purpose, mend the count."
            );
}
