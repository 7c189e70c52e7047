namespace BiGreedy.Formats;

/// <summary>
/// Finds the edges that are listed more than once, in the same direction or both ways, in linear time.
/// </summary>
internal sealed class EdgePairs
{
    private readonly Coordinates edges;
    private readonly Role[] roles;

    /// <summary>
    /// Sorts the edges by their ends. If <paramref name="addsRepeats"/>, a repeat's weight is added to its first
    /// listing.
    /// </summary>
    public EdgePairs(Coordinates edges, int nodeCount, bool addsRepeats)
    {
        this.edges = edges;
        int count = edges.Values.Count;
        roles = new Role[count];
        int[] starts = new int[nodeCount + 1];
        for (int k = 0; k < count; k++)
        {
            starts[Math.Min(edges.RowOf[k], edges.ColumnOf[k])]++;
        }

        for (int node = 0; node < nodeCount; node++)
        {
            starts[node + 1] += starts[node];
        }

        // Each key is the higher end, then the edge's place in the file.
        long[] keys = new long[count];
        for (int k = count - 1; k >= 0; k--)
        {
            keys[--starts[Math.Min(edges.RowOf[k], edges.ColumnOf[k])]] =
                ((long)Math.Max(edges.RowOf[k], edges.ColumnOf[k]) << 32) | (uint)k;
        }

        for (int node = 0; node < nodeCount; node++)
        {
            Span<long> bucket = keys.AsSpan(starts[node]..starts[node + 1]);
            bucket.Sort();
            for (int first = 0, end = 1; first < bucket.Length; first = end++)
            {
                while (end < bucket.Length && bucket[end] >> 32 == bucket[first] >> 32)
                {
                    end++;
                }

                Classify(bucket[first..end], isLoop: bucket[first] >> 32 == node, addsRepeats);
            }
        }
    }

    private enum Role : byte
    {
        First,
        Repeat,
        Reverse,
    }

    public int Loops { get; private set; }

    public int Repeats { get; private set; }

    public int OneWay { get; private set; }

    public int BothWays { get; private set; }

    /// <summary>Two listings of one edge, the same way round, with different weights.</summary>
    public (int First, int Second)? RepeatConflict { get; private set; }

    /// <summary>The two directions of one pair, with different weights.</summary>
    public (int First, int Second)? ReverseConflict { get; private set; }

    /// <summary>Removes the repeats and, unless the graph is directed, the second direction of each pair.</summary>
    public void RemoveExtras(bool isDirected) =>
        edges.KeepWhere(k => roles[k] == Role.First || (isDirected && roles[k] == Role.Reverse));

    private void Classify(ReadOnlySpan<long> listings, bool isLoop, bool addsRepeats)
    {
        (int forward, int backward) = ((int)listings[0], -1);
        foreach (long key in listings[1..])
        {
            int k = (int)key;
            int earlier = edges.RowOf[k] == edges.RowOf[forward] ? forward : backward;
            if (earlier < 0)
            {
                (backward, roles[k]) = (k, Role.Reverse);
                continue;
            }

            (roles[k], Repeats) = (Role.Repeat, Repeats + 1);
            if (addsRepeats)
            {
                edges.Values[earlier] += edges.Values[k];
            }
            else if (edges.Values[earlier] != edges.Values[k])
            {
                RepeatConflict ??= (earlier, k);
            }
        }

        _ =
            isLoop ? Loops++
            : backward < 0 ? OneWay++
            : BothWays++;
        if (backward >= 0 && edges.Values[forward] != edges.Values[backward])
        {
            ReverseConflict ??= (forward, backward);
        }
    }
}
