namespace BiGreedy.Formats;

/// <summary>The sizes above which input is refused, checked before anything is allocated.</summary>
internal static class Limits
{
    public const int MaxCells = 2_100_000_000;
    public const int MaxNodes = 100_000_000;
    public const int MaxEdges = 500_000_000;
    public const int MaxLineLength = 1 << 27;
    public const int MaxJsonLineLength = 1 << 30;
    public const int MaxJsonBytes = 1_000_000_000;
    public const int MaxStreamedArchiveBytes = 500_000_000;

    /// <summary>Unpacked. This much XML holds some ten million cells, and takes about half a minute to read.</summary>
    public const int MaxWorkbookBytes = 500_000_000;

    // Reading holds the data twice at its peak, and solving needs room too.
    private const int BytesPerCell = 24;
    private const int BytesPerNode = 250;
    private const int BytesPerEdge = 80;

    public static void RequireCells(Place place, double rows, double columns, int bytesPerCell = BytesPerCell) =>
        Require(
            place,
            rows * columns > MaxCells || Math.Max(rows, columns) > MaxCells,
            rows * columns * bytesPerCell,
            $"A matrix of {rows:F0} by {columns:F0}",
            $"{MaxCells} entries"
        );

    public static void RequireGraph(Place place, double nodes, double edges) =>
        Require(
            place,
            nodes > MaxNodes || edges > MaxEdges,
            (nodes * BytesPerNode) + (edges * BytesPerEdge),
            $"A graph or sparse matrix of {nodes:F0} nodes and {edges:F0} entries",
            $"{MaxNodes} nodes and {MaxEdges} entries"
        );

    private static void Require(Place place, bool exceedsLimit, double bytes, InvariantText what, string limit)
    {
        if (exceedsLimit)
        {
            throw place.Fault(
                $"{what.ToString()} is above the limit of {limit}. Check the sizes, or use a smaller problem."
            );
        }

        if (bytes > 1e7 && bytes > Memory.Available)
        {
            throw place.Fault(
                $"{what.ToString()} needs about {bytes / 1e9:F1} GB of memory, "
                    + $"and the limit here is {Memory.Available / 1e9:F1} GB. "
                    + $"Check the sizes, or use a smaller problem."
            );
        }
    }
}
