namespace BiGreedy;

/// <summary>A weighted graph on the nodes 0 … n − 1, in memory proportional to its edges.</summary>
public sealed class Graph
{
    private readonly Lazy<SparseRows> undirected;

    /// <summary>Creates a graph. Repeated edges add up, so list an undirected edge once.</summary>
    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="sources">Where each edge starts.</param>
    /// <param name="targets">Where each edge ends.</param>
    /// <param name="weights">The edges' weights.</param>
    /// <param name="directed">Whether an edge runs one way only.</param>
    public Graph(int nodeCount, ReadOnlySpan<int> sources, ReadOnlySpan<int> targets, ReadOnlySpan<double> weights, bool directed = false)
    {
        if (nodeCount < 1 || sources.Length != targets.Length || sources.Length != weights.Length)
        {
            throw new InvalidProblemException("A graph needs at least one node, and one source, target and weight for each edge.");
        }

        IsDirected = directed;
        LoopWeights = new double[nodeCount];
        for (int k = 0; k < sources.Length; k++)
        {
            if ((uint)sources[k] >= (uint)nodeCount || (uint)targets[k] >= (uint)nodeCount || !double.IsFinite(weights[k]))
            {
                throw new InvalidProblemException($"Edge {k} is ({sources[k]}, {targets[k]}) with weight {weights[k]}. Give nodes from 0 to {nodeCount - 1} and a finite weight.");
            }

            if (sources[k] == targets[k])
            {
                LoopWeights[sources[k]] += weights[k];
            }

            if (weights[k] < 0 && sources[k] != targets[k])
            {
                NegativeEdge ??= new Violation(sources[k], targets[k], weights[k], "is negative");
            }

            TotalWeight += Math.Abs(weights[k]);
            WeightBetweenNodes += sources[k] == targets[k] ? 0 : Math.Abs(weights[k]);
        }

        Require.Representable(TotalWeight);
        Outgoing = SparseRows.FromEntries(nodeCount, sources, targets, weights, mirror: !directed);
        Incoming = directed ? SparseRows.FromEntries(nodeCount, targets, sources, weights, mirror: false) : Outgoing;
        undirected = new(() => directed ? Outgoing.PlusTranspose() : Outgoing);
    }

    /// <summary>The number of nodes.</summary>
    public int NodeCount => LoopWeights.Length;

    /// <summary>Whether an edge runs one way only.</summary>
    public bool IsDirected { get; }

    internal SparseRows Outgoing { get; }

    internal SparseRows Incoming { get; }

    /// <summary>The symmetric weights, with opposite arcs added up.</summary>
    internal SparseRows Undirected => undirected.Value;

    internal double[] LoopWeights { get; }

    internal double TotalWeight { get; }

    /// <summary>The total weight without self-loops.</summary>
    internal double WeightBetweenNodes { get; }

    internal Violation? NegativeEdge { get; }

    internal double MeanDegree => (double)Outgoing.Count / NodeCount;

    internal void Prefetch<T>(Upcoming upcoming, ReadOnlySpan<T> state)
    {
        Outgoing.Prefetch(upcoming, state);
        if (IsDirected)
        {
            Incoming.Prefetch(upcoming, state);
        }
    }

    /// <summary>Every edge once, self-loops included.</summary>
    public IEnumerable<(int Source, int Target, double Weight)> Edges()
    {
        for (int i = 0; i < NodeCount; i++)
        {
            if (LoopWeights[i] != 0)
            {
                yield return (i, i, LoopWeights[i]);
            }

            for (int k = 0; k < Outgoing.Columns(i).Length; k++)
            {
                if (IsDirected || Outgoing.Columns(i)[k] > i)
                {
                    yield return (i, Outgoing.Columns(i)[k], Outgoing.Values(i)[k]);
                }
            }
        }
    }
}
