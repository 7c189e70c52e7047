namespace BiGreedy.Tests;

/// <summary>
/// A problem with its exact optimum, which is −∞ if it has no answer, and its exact value at any point.
/// </summary>
internal sealed record ExactProblem(
    Objective Objective,
    Polytope Region,
    double Optimum,
    Func<IReadOnlyList<double>, double> Value
)
{
    /// <summary>False where the digits of a double may not reach to a proof, or even to the optimum.</summary>
    public bool IsProvable { get; init; } = true;

    /// <summary>False where some variable has no limit that a bound could use.</summary>
    public bool HasBound { get; init; } = true;

    /// <summary>What it is, for a failure's message.</summary>
    public string Text { get; init; } = "";
}

/// <summary>Small problems in the forms that strain arithmetic, each with its truth in exact fractions.</summary>
internal static class Awkward
{
    public static readonly Dictionary<string, Func<Random, ExactProblem>> Kinds = new()
    {
        ["huge costs"] = random => Facility(random, Math.Pow(10, random.Pick(6, 9, 12, 15, 18, 30, 99))),
        ["forbidden pairs"] = random => Facility(random, double.PositiveInfinity),
        ["large offsets"] = Offsets,
        ["duplicates"] = Duplicates,
        ["near duplicates"] = NearDuplicates,
        ["free variables"] = FreeVariables,
        ["linear variables"] = LinearVariables,
        ["limits from rows"] = LimitsFromRows,
        ["optimal rays"] = OptimalRay,
        ["mixed scales"] = MixedScales,
    };

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static ExactProblem Facility(Random random, double huge)
    {
        (int clients, int sites, bool areCosts) = (random.Next(1, 9), random.Next(2, 9), random.Next(3) > 0);
        (double unit, double forbidden) = (random.Pick(1, 1, 0.37, 1e-4), random.Uniform(0.1, 0.7));
        double[][] benefits = [.. Enumerable.Range(0, clients).Select(_ => Row(random.Next(sites)))];
        double[] opening = Zoo.Numbers(sites, () =>
            random.Next(3) * (random.Next(9) == 0 && huge < 1e100 ? huge : unit * random.Next(4))
        );
        bool mustServe = areCosts || benefits.Any(row => row.Any(benefit => benefit < 0 && double.IsFinite(benefit)));
        var region = Sets(sites, random, needsAnItem: true);
        Objective objective = areCosts
            ? (
                (INegatable)FacilityCost.FromMatrix(Zoo.Table(clients, sites, (c, s) => -benefits[c][s]), opening)
            ).Negated()
            : FacilityObjective.FromBenefits(benefits, opening);
        return OverSets(objective, region, Value) with { Text = Shown([.. benefits, opening]) };

        double[] Row(int allowed) =>
            [
                .. Enumerable
                    .Range(0, sites)
                    .Select(site =>
                        site != allowed && random.NextDouble() < forbidden
                            ? -huge
                            : (areCosts ? -unit : unit) * random.Next(1, 30)
                    ),
            ];

        double Value(int[] set)
        {
            double[] levels =
            [
                .. benefits.Select(row =>
                    set.Select(site => row[site]).Append(mustServe ? double.NegativeInfinity : 0).Max()
                ),
            ];
            return levels.All(double.IsFinite)
                ? Rational
                    .Sum(levels.Concat(set.Select(site => -opening[site])).Select(term => (Rational)term))
                    .ToDouble()
                : double.NegativeInfinity;
        }
    }

    /// <summary>A time in seconds or milliseconds among the features, or a far origin for all of them.</summary>
    private static ExactProblem Offsets(Random random)
    {
        (int items, int width, bool shiftsAll) = (random.Next(3, 8), random.Next(2, 5), random.Next(4) == 0);
        (double offset, double spread) = (random.Pick(1e4, 1e6, 1.7e9, 1.7e9, 1.7e12), random.Pick(100, 1000.0));
        double[][] features =
        [
            .. Enumerable
                .Range(0, items)
                .Select(_ => Zoo.Numbers(width, () => Math.Round(random.Uniform(-spread, spread), 1))),
        ];
        Array.ForEach(features, row =>
            Enumerable.Range(0, shiftsAll ? width : 1).ToList().ForEach(k => row[k] += offset)
        );
        var kernel = random.Pick(
            SimilarityKind.Linear,
            SimilarityKind.Linear,
            SimilarityKind.Cosine,
            SimilarityKind.Rbf
        );
        return Dpp(
            features,
            random,
            new()
            {
                Kernel = kernel,
                Ridge = kernel == SimilarityKind.Linear ? random.Pick(0, 0, 1.0) : 0,
                Scale = random.Pick(1, 4.0),
                Bandwidth = kernel == SimilarityKind.Rbf ? spread : null,
            }
        ) with
        {
            IsProvable = offset < 1e10,
        };
    }

    private static ExactProblem Duplicates(Random random)
    {
        (int items, int width) = (random.Next(3, 9), random.Next(1, 5));
        double[][] distinct =
        [
            .. Enumerable
                .Range(0, random.Next(1, 5))
                .Select(_ => Zoo.Numbers(width, () => random.Pick(-2, -1, 1, 2, 3))),
        ];
        var kernel = random.Pick(Enum.GetValues<SimilarityKind>());
        double top = kernel == SimilarityKind.Rbf ? random.Pick(8, 200) : random.Pick(8, 40);
        return Dpp(
            [.. Enumerable.Range(0, items).Select(_ => random.Pick(distinct))],
            random,
            new()
            {
                Kernel = kernel,
                Bandwidth = kernel == SimilarityKind.Rbf ? 2 : null,
                Relevance = Zoo.Numbers(items, () => random.Uniform(0, top)),
            }
        );
    }

    private static ExactProblem NearDuplicates(Random random)
    {
        (int items, int width) = (random.Next(3, 7), random.Next(3, 5));
        double[][] centres =
        [
            .. Enumerable.Range(0, random.Next(2, 4)).Select(_ => Zoo.Numbers(width, () => random.Uniform(-2, 2))),
        ];
        double noise = Math.Pow(10, random.Uniform(-9, -4));
        return Dpp(
            [
                .. Enumerable
                    .Range(0, items)
                    .Select(item =>
                        centres[item % centres.Length].Select(z => z + random.Uniform(-noise, noise)).ToArray()
                    ),
            ],
            random,
            new()
            {
                Kernel = SimilarityKind.Rbf,
                Bandwidth = 1,
                Relevance = Zoo.Numbers(items, () => random.Uniform(20, 50)),
            }
        );
    }

    private static ExactProblem Dpp(double[][] features, Random random, DppOptions options)
    {
        Rational[][] kernel = [.. features.Select(a => features.Select(b => Entry(a, b)).ToArray())];
        return OverSets(
            DppObjective.FromEmbeddings(features, options),
            Sets(features.Length, random, needsAnItem: false),
            Value
        ) with
        {
            Text = $"{options} {Shown([.. features, [.. options.Relevance ?? []]])}",
        };

        Rational Entry(double[] a, double[] b) =>
            options.Bandwidth is { } width
                ? (
                    Rational.Sum(a.Zip(b, (p, q) => ((Rational)p - q) * ((Rational)p - q)))
                    / (2 * (Rational)width * width)
                ).ExpOfMinus()
                : Rational.Dot(a, b.Select(z => (Rational)z));

        double Value(int[] set) =>
            Rational
                .Eliminate([.. set.Select(i => set.Select(j => kernel[i][j] + (i == j ? options.Ridge : 0)).ToArray())])
                .Log()
            + set.Sum(i =>
                Math.Log(options.Scale)
                + (options.Relevance?[i] ?? 0)
                - (options.Kernel == SimilarityKind.Cosine ? kernel[i][i].Log() : 0)
            );
    }

    /// <summary>All sets, those of a size, or those under a budget or a row that needs one of some items.</summary>
    private static Polytope Sets(int items, Random random, bool needsAnItem)
    {
        (double[] ones, int size) = (Zoo.Numbers(items, () => 1), random.Next(1, Math.Min(items, 4) + 1));
        var needsOne = new PlainRow(Zoo.Numbers(items, () => random.Next(2)).With(random.Next(items), 1), Lower: 1);
        PlainRow[] rows = random.Pick<PlainRow[]>(
            [],
            [new(ones, size, size)],
            [new(ones, needsAnItem ? 1 : 0, size)],
            [needsOne],
            [needsOne, new(Zoo.Numbers(items, () => random.Next(1, 4)), Upper: 2 + size)]
        );
        return new Polytope(Box.Unit(items), rows, [.. ones.Select(_ => rows.Length > 0)]);
    }

    private static ExactProblem OverSets(Objective objective, Polytope region, Func<int[], double> value) =>
        new(
            objective,
            region,
            BruteForce
                .Subsets(objective.Dimension)
                .Where(set =>
                    region.Rows.All(row =>
                        set.Sum(item => row.A[item]) is var use && use >= row.Lower && use <= row.Upper
                    )
                )
                .Max(value),
            x => objective.Box.IsVertex([.. x]) ? value(Candidate.MembersOf([.. x])) : double.NaN
        );

    /// <summary>Strictly concave, with limits that are missing or stand for none.</summary>
    private static ExactProblem FreeVariables(Random random)
    {
        (int n, double far) = (random.Next(2, 4), random.Pick(1e6, 1e9, 1e12, 1e15, double.PositiveInfinity));
        double[] inside = Zoo.Numbers(n, () => random.Next(4));
        var box = new Box(Zoo.Numbers(n, () => random.Pick(-far, -far, 0)), Zoo.Numbers(n, () => far));
        double[,] hessian = Symmetric(n, (i, j) => i == j ? -random.Next(4, 9) : random.Next(-1, 2));
        return Quadratic(
            hessian,
            random,
            new(
                box,
                Around(inside, random.Next(3), random, () => random.Next(-3, 4)),
                [.. Enumerable.Repeat(n == 2 && random.Next(2) == 0, n)]
            )
        );
    }

    /// <summary>A cost on each variable that only far limits or none would stop, beside a concave one.</summary>
    private static ExactProblem LinearVariables(Random random)
    {
        double far = random.Pick(1e9, 1e15, double.PositiveInfinity);
        var region = new Polytope(
            new Box([-far, 0, 0], [far, far, far]),
            Around(Zoo.Numbers(3, () => random.Next(4)), random.Next(1, 3), random, () => random.Next(-3, 4)),
            new bool[3]
        );
        return Quadratic(
            Symmetric(3, (i, j) => i + j == 0 ? -4 : 0),
            [random.Next(-9, 10), -random.Next(1, 9), -random.Next(1, 9)],
            region
        );
    }

    /// <summary>Any shape, with upper limits that only the rows give.</summary>
    private static ExactProblem LimitsFromRows(Random random)
    {
        int n = random.Next(2, 4);
        double[] inside = Zoo.Numbers(n, () => random.Next(6));
        PlainRow[] rows = [.. Around(inside, random.Next(1, 4), random, () => random.Next(-3, 4))];
        var total = new PlainRow(Zoo.Numbers(n, () => random.Next(1, 4)));
        rows =
        [
            .. rows,
            total with
            {
                Upper = total.Use(inside) + random.Next(3),
                Lower = random.Pick(total.Use(inside), double.NegativeInfinity),
            },
        ];
        var box = Box.Uniform(n, 0, random.Pick(1e9, 1e15, double.PositiveInfinity, double.PositiveInfinity));
        return Quadratic(Symmetric(n, (_, _) => random.Next(-3, 3)), random, new(box, rows, new bool[n]));
    }

    /// <summary>A linear function that a row caps, so that a whole ray is optimal, perhaps from very far out.</summary>
    private static ExactProblem OptimalRay(Random random)
    {
        double[] slopes = [random.Next(1, 9) * random.Pick(1, 0.1), -random.Next(1, 9), random.Next(-2, 3)];
        double cap = random.Next(1, 9) * random.Pick(1, 1, 1e4, 1e10, 1e14);
        double far = random.Pick(1e12, 1e15, double.PositiveInfinity, double.PositiveInfinity);
        var region = new Polytope(Box.Uniform(3, 0, far), [new(slopes, Upper: cap)], new bool[3]);
        return Quadratic(new double[3, 3], slopes, region) with { IsProvable = false, HasBound = double.IsFinite(far) };
    }

    /// <summary>Variables in units far apart, and rows whose terms are too.</summary>
    private static ExactProblem MixedScales(Random random)
    {
        int n = random.Next(2, 4);
        double[] units = Zoo.Numbers(n, () => Math.ScaleB(1, random.Pick(0, random.Next(-20, 41))));
        double[] inside = Zoo.Numbers(n, () => random.Next(5) / 4.0);
        PlainRow[] rows = Around(inside, random.Next(1, 3), random, () =>
            random.Next(-5, 6) * Math.Pow(10, random.Pick(0, 0, 3, 6, 9, 12))
        );
        double[,] plain = Symmetric(n, (_, _) => random.Pick(0, random.Next(-3, 3)));
        var region = new Polytope(
            new Box(new double[n], units),
            [.. rows.Select(row => row with { A = [.. row.A.Zip(units, (a, unit) => a / unit)] })],
            new bool[n]
        );
        return Quadratic(
            Zoo.Table(n, n, (i, j) => plain[i, j] / (units[i] * units[j])),
            [.. units.Select(unit => random.Next(-5, 6) / unit)],
            region
        ) with
        {
            IsProvable = false,
        };
    }

    /// <summary>Equations and inequalities that a point meets exactly.</summary>
    private static PlainRow[] Around(double[] inside, int count, Random random, Func<double> weight) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    var row = new PlainRow(Zoo.Numbers(inside.Length, weight));
                    double use = row.Use(inside);
                    return random.Pick(
                        row with
                        {
                            Lower = use,
                            Upper = use,
                        },
                        row with
                        {
                            Lower = use - random.Next(2),
                        },
                        row with
                        {
                            Upper = use + random.Next(2),
                        }
                    );
                }),
        ];

    private static double[,] Symmetric(int n, Func<int, int, double> entry)
    {
        double[,] drawn = Zoo.Table(n, n, entry);
        return Zoo.Table(n, n, (i, j) => drawn[Math.Min(i, j), Math.Max(i, j)]);
    }

    private static ExactProblem Quadratic(double[,] hessian, Random random, Polytope region) =>
        Quadratic(hessian, Zoo.Numbers(region.Box.Dimension, () => random.Next(-9, 10)), region);

    private static ExactProblem Quadratic(double[,] hessian, double[] linear, Polytope region)
    {
        var exact = new ExactQuadratic(
            [.. linear.Select((_, i) => linear.Select((_, j) => hessian[i, j]).ToArray())],
            linear,
            region
        );
        return new(new QuadraticObjective(hessian, linear, 0, region.Box), region, exact.Optimum(), x =>
            exact.At([.. x.Select(z => (Rational)z)]).ToDouble()
        )
        {
            Text = Shown([.. exact.Hessian, linear, region.Box.Lower.ToArray(), region.Box.Upper.ToArray()]),
        };
    }

    public static string Shown(IEnumerable<double[]> rows) =>
        string.Join("; ", rows.Select(row => string.Join(", ", row)));
}
