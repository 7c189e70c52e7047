namespace BiGreedy;

/// <summary>How alike two items are, given their features a and b.</summary>
public enum SimilarityKind
{
    /// <summary>Their inner product, so a longer vector is a better item.</summary>
    Linear,

    /// <summary>The cosine of their angle.</summary>
    Cosine,

    /// <summary>exp(−‖a − b‖²/(2σ²)), with the bandwidth σ.</summary>
    Rbf,
}

/// <summary>
/// What a DPP makes of similarities K. A set S is worth log det(scale·(K + ridge·I)) on S, plus its items' relevance
/// times a weight.
/// </summary>
public sealed record DppOptions
{
    /// <summary>The number of items to choose, or null for any number.</summary>
    public int? Size { get; init; }

    /// <summary>For features, their similarity.</summary>
    public SimilarityKind Kernel { get; init; }

    /// <summary>
    /// For <see cref="SimilarityKind.Rbf"/>, σ. Unless told, it is the median distance of a seeded sample.
    /// </summary>
    public double? Bandwidth { get; init; }

    /// <summary>An addition to the diagonal. Any above 0 allows sets larger than the rank.</summary>
    public double Ridge { get; init; }

    /// <summary>A score for each item, or null.</summary>
    public IReadOnlyList<double>? Relevance { get; init; }

    /// <summary>What one point of relevance is worth. Less favours diversity.</summary>
    public double RelevanceWeight { get; init; } = 1;

    /// <summary>A factor on the kernel. A larger one favours larger sets.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The multiple of ‖x‖² to add to the extension.</summary>
    public double Regularizer { get; init; }
}
