using BiGreedy.Generators;

namespace BiGreedy.Tests;

/// <summary>Small random objectives of every kind, with the awkward variants of each.</summary>
internal static class Zoo
{
    private static readonly Dictionary<string, Func<int, Random, Objective>> Makers = new()
    {
        ["qp-strong"] = (n, random) => Quadratic(n, random, () => -3 * random.NextDouble()),
        ["qp-weak"] = (n, random) => Quadratic(n, random, () => random.Uniform(-3, 2)),
        ["qp-flipped"] = (n, random) => Quadratic(n, random, () => random.Uniform(-3, 1), flips: true),
        ["qp-badly-scaled"] = (n, random) => Quadratic(n, random, () => random.Uniform(-3, 1), decades: 4),
        ["qp-sparse"] = (n, random) => Instances.Generate("nqp-sparse", n, random.Next()),
        ["pricing"] = (n, random) => Instances.Generate("pricing", n, random.Next()),
        ["cut"] = (n, random) => new CutObjective(Graph(n, random, random.Next(2) == 0)),
        ["ising"] = (n, random) => MeanFieldObjective.Ising(Graph(n, random, false)),
        ["flid"] = (n, random) =>
            MeanFieldObjective.Flid(Numbers(n, () => random.Uniform(-1, 2)), Table(n, 3, (_, _) => random.Next(4))),
        ["dpp"] = (n, random) => DppObjective.FromKernel(Kernel(n, random, 0.05, 8)),
        ["dpp-regularized"] = (n, random) =>
            DppObjective.FromKernel(Kernel(n, random, 0.01, 8), regularizer: random.Uniform(0.1, 2)),
        ["dpp-ridge"] = (n, random) =>
            DppObjective.FromKernel(Kernel(n, random, 0.05, 8), regularizer: -random.NextDouble()),
        ["dpp-features"] = (n, random) => DppObjective.FromFeatures(Table(n, n + 3, (_, _) => random.Uniform(-1, 1))),
        ["dpp-relevance"] = (n, random) =>
            DppObjective.FromEmbeddings(
                Table(n, 2, (_, _) => random.Uniform(-1, 1)),
                new()
                {
                    Kernel = (SimilarityKind)random.Next(3),
                    Ridge = 0.1,
                    Relevance = Numbers(n, () => random.Uniform(-1, 2)),
                }
            ),
        ["facility"] = (n, random) =>
            FacilityObjective.FromBenefits(
                Table(1 + random.Next(6), n, (_, _) => random.Next(4)),
                Numbers(n, () => random.Next(-1, 4))
            ),
        ["facility-costs"] = (n, random) =>
            (
                (INegatable)
                    FacilityCost.FromFeatures(
                        Table(n, 2, (_, _) => random.Uniform(-1, 1)),
                        (DistanceMetric)random.Next(3),
                        Numbers(n, random.NextDouble)
                    )
            ).Negated(),
        ["advocate"] = (n, random) =>
            new AdvocateRevenue(
                Graph(n, random, random.Next(2) == 0),
                random.Uniform(0.05, 0.9),
                random.Uniform(0.5, 5)
            ),
        ["trial"] = (n, random) =>
            new TrialRevenue(
                Graph(n, random, random.Next(2) == 0),
                1,
                random.NextDouble(),
                random.Uniform(0, 3),
                random.Uniform(0.5, 3)
            ),
        ["logistic"] = (n, random) => Logistic(n, random),
    };

    public static IEnumerable<string> Kinds => Makers.Keys;

    public static Objective Make(string kind, int n, int seed) => Makers[kind](n, new Random(seed));

    public static double Uniform(this Random random, double lower, double upper) =>
        lower + ((upper - lower) * random.NextDouble());

    public static double[] Numbers(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    public static double[,] Table(int rows, int columns, Func<int, int, double> entry)
    {
        var table = new double[rows, columns];
        for (int k = 0; k < table.Length; k++)
        {
            table[k / columns, k % columns] = entry(k / columns, k % columns);
        }

        return table;
    }

    /// <summary>A random kernel whose eigenvalues run geometrically from the smallest to the largest.</summary>
    public static double[,] Kernel(int n, Random random, double smallest, double largest)
    {
        double[] eigenvalues =
        [
            .. Enumerable.Range(0, n).Select(k => largest * Math.Pow(smallest / largest, k / Math.Max(1.0, n - 1))),
        ];
        Matrix kernel = PaperFamilies.WithSpectrum(eigenvalues, new Xoshiro(random.Next()));
        return Table(n, n, (i, j) => kernel[i, j]);
    }

    public static double[,] Gram(double[,] features) =>
        Table(features.GetLength(0), features.GetLength(0), (i, j) =>
            Enumerable.Range(0, features.GetLength(1)).Sum(k => features[i, k] * features[j, k])
        );

    /// <summary>
    /// A submodular function whose slices wave up and down: one wave for each variable, less products of rising
    /// functions.
    /// </summary>
    public static BlackBoxObjective Wavy(int n, int seed)
    {
        var random = new Random(seed);
        (double[] phases, double[] rates, double[,] weights) = (
            Numbers(n, () => random.Uniform(0, 6)),
            Numbers(n, () => random.Uniform(2, 12)),
            Table(n, n, (_, _) => random.Uniform(0, 2))
        );
        return new BlackBoxObjective(
            x =>
            {
                double sum = 0;
                for (int i = 0; i < n; i++)
                {
                    sum += x[i] + (0.3 * Math.Sin(phases[i] + (rates[i] * x[i])));
                    for (int j = 0; j < i; j++)
                    {
                        sum -= weights[i, j] * x[i] * x[i] * x[j];
                    }
                }

                return sum;
            },
            Box.Unit(n),
            Submodularity.Submodular,
            lipschitz: 4.6 + (4 * n)
        );
    }

    public static Graph Graph(int n, Random random, bool directed)
    {
        int[] Ends() => [.. Enumerable.Range(0, 2 * n).Select(_ => random.Next(n))];
        bool isWhole = random.Next(2) == 0;
        return new Graph(
            n,
            Ends(),
            Ends(),
            Numbers(2 * n, () => isWhole ? random.Next(4) : random.Uniform(0, 3)),
            directed
        );
    }

    private static QuadraticObjective Quadratic(
        int n,
        Random random,
        Func<double> diagonal,
        bool flips = false,
        int decades = 0
    )
    {
        double[] scales = Numbers(n, () => Math.Pow(10, random.Uniform(-decades, decades)));
        double[] signs = Numbers(n, () => flips && random.Next(2) == 0 ? -1 : 1);
        return new QuadraticObjective(
            Table(n, n, (i, j) =>
                scales[i] * scales[j] * (i == j ? diagonal() : -signs[i] * signs[j] * random.Uniform(0, 2))
            ),
            [.. scales.Select(scale => scale * random.Uniform(-1, 3))],
            random.Uniform(-5, 5),
            new Box(
                [.. scales.Select(scale => -random.NextDouble() / scale)],
                [.. scales.Select(scale => random.Uniform(0, 2) / scale)]
            )
        );
    }

    private static LogisticObjective Logistic(int n, Random random)
    {
        double[] signs = Numbers(n, () => random.Next(2) == 0 ? -1 : 1);
        bool[] labels = [.. Numbers(11, random.NextDouble).Select(draw => draw < 0.5)];
        return new LogisticObjective(
            Table(11, n, (_, i) => signs[i] * random.Next(3) * random.NextDouble()),
            labels,
            Box.Uniform(n, -2, 3),
            random.Next(3) * 0.1,
            4,
            random.Uniform(-0.02, 0.02)
        );
    }
}
