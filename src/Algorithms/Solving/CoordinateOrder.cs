namespace BiGreedy;

/// <summary>The order in which a sweep visits the coordinates.</summary>
public enum CoordinateOrder
{
    /// <summary>A permutation drawn from the seed.</summary>
    Random,

    /// <summary>0, 1, 2 and so on.</summary>
    Natural,
}

/// <summary>The orders' names on the command line and in definitions.</summary>
internal static class CoordinateOrders
{
    public static IReadOnlyList<string> Names { get; } = ["random", "natural"];

    /// <summary>The order with one of those names; random for none.</summary>
    public static CoordinateOrder Named(string? name) =>
        name is null ? CoordinateOrder.Random : Enum.Parse<CoordinateOrder>(name, ignoreCase: true);
}
