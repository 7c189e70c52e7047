namespace BiGreedy;

/// <summary>How far apart two items are, given their features a and b.</summary>
public enum DistanceMetric
{
    /// <summary>‖a − b‖.</summary>
    Euclidean,

    /// <summary>‖a − b‖².</summary>
    SquaredEuclidean,

    /// <summary>1 less the cosine of their angle.</summary>
    Cosine,
}

/// <summary>The metrics as flags and files spell them.</summary>
internal static class Metrics
{
    public static IReadOnlyList<string> Names { get; } = ["euclidean", "sqeuclidean", "cosine"];
}
