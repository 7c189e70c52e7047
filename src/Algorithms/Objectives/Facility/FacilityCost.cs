namespace BiGreedy;

/// <summary>
/// Facility location as a cost, for <see cref="Solver.Minimize"/>: each client pays for its nearest open site, and each
/// open site has a cost. Under a size it is the p-median or k-medoids problem.
/// </summary>
public sealed class FacilityCost : Objective, INegatable, IChoosesSet
{
    private readonly FacilityObjective negated;

    internal FacilityCost(Benefits negatedCosts, IEnumerable<double>? openingCosts)
        : this(new FacilityObjective(negatedCosts, openingCosts, isCost: true)) { }

    private FacilityCost(FacilityObjective negated)
        : base(negated.Box) => this.negated = negated;

    /// <summary>The number of clients. The sites are the variables.</summary>
    public int Clients => negated.Clients;

    bool INegatable.IsACost => true;

    /// <summary>Creates the cost from a table.</summary>
    /// <param name="costs">One client in each row, and one site in each column. Infinity forbids a pair.</param>
    /// <param name="openingCosts">What it costs to open each site; null for nothing.</param>
    public static FacilityCost FromMatrix(MatrixInput costs, IEnumerable<double>? openingCosts = null) =>
        new(new DenseBenefits(MatrixInput.Copy(costs), -1), openingCosts);

    /// <summary>Creates the cost in which every item is a client and a site, and pays its distance.</summary>
    /// <param name="features">One item in each row.</param>
    /// <param name="metric">The distance.</param>
    /// <param name="openingCosts">What it costs to choose each item; null for nothing.</param>
    public static FacilityCost FromFeatures(
        MatrixInput features,
        DistanceMetric metric = DistanceMetric.Euclidean,
        IEnumerable<double>? openingCosts = null
    ) => new(new FeatureBenefits(MatrixInput.CopyFeatures(features), metric), openingCosts);

    /// <summary>
    /// The cost. With no site open, each client pays more than at any site. Where pairs are forbidden, a client without
    /// a site pays more than any set that serves them all.
    /// </summary>
    public override double Value(ReadOnlySpan<double> x) => 0 - negated.Value(x);

    Objective INegatable.Negated() => negated;

    /// <summary>Only the negated objective is ever solved, and that one rounds.</summary>
    Candidate? IChoosesSet.RoundToSet(Candidate point, int threads) => null;
}
