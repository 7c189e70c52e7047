namespace BiGreedy.Generators;

/// <summary>Sparse instances, with about ten edges for each node.</summary>
internal static class GraphFamilies
{
    private const int EdgesPerNode = 10;

    /// <summary>Edges between uniformly random nodes, with weights uniform in (0, 1].</summary>
    public static Graph Uniform(int n, Xoshiro random) => Random(n, random, () => random.Below(n), withLoops: false);

    /// <summary>
    /// As <see cref="Uniform"/>, but one end favours the first nodes, which become hubs, and every node has a
    /// self-loop.
    /// </summary>
    public static Graph Social(int n, Xoshiro random) =>
        Random(n, random, () => (int)(n * Math.Pow(random.NextDouble(), 2)), withLoops: true);

    /// <summary>
    /// Off-diagonal entries from <see cref="Uniform"/>, negated; a diagonal uniform in [−1, 1]; h uniform in [0, 5].
    /// </summary>
    public static QuadraticObjective SparseNqp(int n, Xoshiro random) =>
        new(
            new SparseHessian(
                Uniform(n, random).Outgoing,
                -1,
                [.. Enumerable.Range(0, n).Select(_ => random.Uniform(-1, 1))]
            ),
            [.. Enumerable.Range(0, n).Select(_ => random.Uniform(0, 5))],
            0,
            null
        );

    private static Graph Random(int n, Xoshiro random, Func<int> firstEnd, bool withLoops)
    {
        int edges = (int)Math.Min((long)EdgesPerNode * n, (long)n * (n - 1) / 4);
        int count = edges + (withLoops ? n : 0);
        (int[] sources, int[] targets, double[] weights) = (new int[count], new int[count], new double[count]);
        for (int k = 0; k < count; k++)
        {
            sources[k] = k < edges ? firstEnd() : k - edges;
            targets[k] = k < edges ? (sources[k] + 1 + random.Below(n - 1)) % n : sources[k];
            weights[k] = 1 - random.NextDouble();
        }

        return new Graph(n, sources, targets, weights);
    }
}
