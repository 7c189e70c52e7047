namespace BiGreedy.Generators;

/// <summary>
/// Seeded instances. The same family, size and seed give the same instance on every runtime, to rounding.
/// </summary>
public static class Instances
{
    internal const int DefaultSize = 100;

    private static readonly Family[] Catalogue =
    [
        new("nqp-strong", DenseMatrices: 1, (n, random) => PaperFamilies.Nqp(n, random, isWeak: false)),
        new("nqp-weak", DenseMatrices: 1, (n, random) => PaperFamilies.Nqp(n, random, isWeak: true)),
        new("softmax", DenseMatrices: 6, PaperFamilies.Softmax),
        new("nqp-sparse", DenseMatrices: 0, GraphFamilies.SparseNqp),
        new("pricing", DenseMatrices: 2, ModelFamilies.Pricing),
        new("dpp-features", DenseMatrices: 0, ModelFamilies.DppFeatures),
        new("flid", DenseMatrices: 0, ModelFamilies.Flid),
        new("facility", DenseMatrices: 2, ModelFamilies.Facility),
        new("cut", DenseMatrices: 0, (n, random) => new CutObjective(GraphFamilies.Uniform(n, random))),
        new("ising", DenseMatrices: 0, (n, random) => MeanFieldObjective.Ising(GraphFamilies.Uniform(n, random))),
        new("revenue", DenseMatrices: 0, (n, random) => new AdvocateRevenue(GraphFamilies.Social(n, random))),
        new("revenue-trial", DenseMatrices: 0, (n, random) => new TrialRevenue(GraphFamilies.Social(n, random))),
        new("logistic", DenseMatrices: 20, ModelFamilies.Logistic),
        new("bian-quadratic", DenseMatrices: 4, PolytopeFamilies.Quadratic),
        new("bian-softmax", DenseMatrices: 9, PolytopeFamilies.Softmax),
    ];

    /// <summary>The names of the families.</summary>
    public static IReadOnlyList<string> Families { get; } = [.. Catalogue.Select(family => family.Name)];

    /// <summary>Generates an instance with n variables.</summary>
    /// <exception cref="InvalidProblemException">The family is unknown, or n is out of range.</exception>
    public static Objective Generate(string family, int n, long seed = Seeds.Default) =>
        GenerateWithRows(family, n, null, seed);

    /// <summary>The same, with the number of rows of a family that has constraints: half of n unless told.</summary>
    /// <exception cref="InvalidProblemException">
    /// Rows are given for a family without any, or are out of range.
    /// </exception>
    public static Objective GenerateWithRows(string family, int n, int? rows, long seed = Seeds.Default)
    {
        ArgumentNullException.ThrowIfNull(family);
        RequireSize(family, n, rows);
        return Find(family).Create(n, rows ?? Math.Max(1, n / 2), new Xoshiro(seed));
    }

    internal static bool HasRows(string family) => Find(family).HasRows;

    internal static void RequireSize(string family, int n, int? rows = null)
    {
        const int MaxVariables = 10_000_000;
        const int MaxCoefficients = 100_000_000;
        int matrices = Find(family).DenseMatrices;
        int limit = (int)
            Math.Min(
                matrices == 0 ? MaxVariables : Memory.MaxMatrixSide / Math.Sqrt(matrices),
                matrices == 0 ? Memory.Available / 1000 : Math.Sqrt(Memory.Available / (8.0 * matrices))
            );
        if (n < 1 || n > limit)
        {
            throw new InvalidProblemException($"n is {n}. For {family} on this machine, give from 1 to {limit}.");
        }

        if (rows is not null && !HasRows(family))
        {
            throw new InvalidProblemException($"{family} has no constraints of its own. Leave out the number of rows.");
        }

        if (rows < 1 || (long?)rows * n > MaxCoefficients)
        {
            throw new InvalidProblemException($"The number of rows is {rows}. Give from 1 to {MaxCoefficients / n}.");
        }
    }

    private static Family Find(string name) =>
        Array.Find(Catalogue, family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidProblemException(
            $"There is no family '{name}'. Choose from {string.Join(", ", Families)}."
        );

    private sealed record Family(string Name, int DenseMatrices, Func<int, int, Xoshiro, Objective> Create)
    {
        public Family(string Name, int DenseMatrices, Func<int, Xoshiro, Objective> create)
            : this(Name, DenseMatrices, (n, _, random) => create(n, random)) => HasRows = false;

        public bool HasRows { get; } = true;
    }
}
