namespace BiGreedy;

/// <summary>
/// The multilinear extension of a graph's cut: Σ over edges of w·(xᵢ + xⱼ − 2xᵢxⱼ).
/// An arc counts whichever way it crosses, and self-loops are never cut.
/// </summary>
public sealed class CutObjective : QuadraticObjective
{
    private readonly double positiveWeight;

    /// <summary>Creates the cut function of a graph.</summary>
    public CutObjective(Graph graph)
        : base(new SparseHessian(graph.Undirected, -2, new double[graph.NodeCount]), Degrees(graph.Undirected), 0, null)
    {
        Graph = graph;
        bool integral = graph.TotalWeight < 1e12;
        for (int i = 0; i < Dimension; i++)
        {
            foreach (double weight in graph.Undirected.Values(i))
            {
                positiveWeight += 0.5 * Math.Max(0, weight);
                integral &= double.IsInteger(weight);
            }
        }

        HasIntegerOptimum = integral;
    }

    /// <summary>The graph.</summary>
    public Graph Graph { get; }

    internal override Objective SetFunction => this;

    internal override bool HasIntegerOptimum { get; }

    internal override Violation? Violation =>
        base.Violation is { } entry ? entry with { Value = -0.5 * entry.Value, Cause = "is negative, and no switching of nodes' sides removes every such weight" } : null;

    internal override double Ceiling() => positiveWeight;

    private static double[] Degrees(SparseRows weights) => [.. Enumerable.Range(0, weights.Size).Select(weights.RowSum)];
}
