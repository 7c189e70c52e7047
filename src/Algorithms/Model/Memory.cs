namespace BiGreedy;

/// <summary>Refuses work that cannot fit, before anything is allocated.</summary>
internal static class Memory
{
    /// <summary>The largest side of a square matrix: its entries must fit in one array.</summary>
    public const int MaxMatrixSide = 46_000;

    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void RequireMatrices(int count, int side)
    {
        double bytes = 8.0 * count * side * side;
        if (side > MaxMatrixSide || (side > 1000 && bytes > Available))
        {
            throw new InvalidProblemException(
                $"This needs {count} matrices of {side} by {side}, {bytes / 1e9:F1} GB, "
                    + $"and the limits are {Available / 1e9:F1} GB and {MaxMatrixSide} items. "
                    + $"Use fewer items, or features with the algorithm auto or greedy, which need no such matrix."
            );
        }
    }
}
