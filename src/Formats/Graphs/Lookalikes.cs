namespace BiGreedy.Formats;

/// <summary>The formats that can look like a bare edge list until their last line has been read.</summary>
internal static class Lookalikes
{
    public static void Refuse(EdgeCollector edges, int? declaredNodes, bool hasWeights, Place file)
    {
        if (declaredNodes is { } nodes)
        {
            RefuseMetis(edges, nodes, hasWeights, file);
        }

        ForeignFormat? format =
            !hasWeights ? null
            : IsQubo(edges, hasSizeLine: declaredNodes is not null)
                ? (declaredNodes is null ? ForeignFormats.Qubo : ForeignFormats.BiqMacQubo)
            : IsAdjacencyList(edges) ? ForeignFormats.AdjacencyList
            : null;
        if (format is not null)
        {
            throw format.Refusal(file, NeighbourLists.Otherwise);
        }
    }

    /// <summary>In a METIS graph whose nodes all have two neighbours, or three, each line looks like an edge.</summary>
    public static void RefuseMetis(EdgeCollector collected, double nodes, bool hasWeights, Place file)
    {
        // A triangle is the same graph on either reading.
        Coordinates edges = collected.Edges;
        if (collected.Count != nodes || nodes <= 3)
        {
            return;
        }

        double[] List(int k) =>
            hasWeights ? [edges.RowOf[k], edges.ColumnOf[k], edges.Values[k]] : [edges.RowOf[k], edges.ColumnOf[k]];
        if (NeighbourLists.AreMutual(collected.Count, List, nodes))
        {
            throw ForeignFormats.Metis.Refusal(file, NeighbourLists.Otherwise);
        }
    }

    /// <summary>
    /// A graph's self-loops do nothing in a cut, but a QUBO's diagonal is its linear term. A QUBO has negative entries
    /// too, and a size line, or one triangle, or an entry for most of its diagonal.
    /// </summary>
    private static bool IsQubo(EdgeCollector collected, bool hasSizeLine)
    {
        Coordinates edges = collected.Edges;
        if (collected.Ids.HasNames || !edges.Values.Exists(value => value < 0))
        {
            return false;
        }

        var sides = edges.RowOf.Zip(edges.ColumnOf).CountBy(edge => Math.Sign(edge.First - edge.Second)).ToDictionary();
        return sides.TryGetValue(0, out int loops)
            && (hasSizeLine || sides.Count < 3 || 2L * loops > collected.Ids.Largest);
    }

    /// <summary>Each node starts one line. In an edge list, a node with an edge needs no line of its own.</summary>
    private static bool IsAdjacencyList(EdgeCollector collected)
    {
        Coordinates edges = collected.Edges;
        if (collected.LoneNodes.Count == 0 || collected.Ids.HasNames)
        {
            return false;
        }

        HashSet<double> heads = [];
        return edges.RowOf.Concat(collected.LoneNodes).All(node => heads.Add(node))
            && edges.ColumnOf.TrueForAll(node => heads.Contains(node))
            && edges.Values.TrueForAll(heads.Contains)
            && collected.LoneNodes.Intersect(edges.ColumnOf).Any();
    }
}
