namespace BiGreedy.Generators;

/// <summary>Synthetic instances of the applications that come as tables.</summary>
internal static class ModelFamilies
{
    private const int LatentDimensions = 10;
    private const int FeatureDimensions = 32;
    private const int SamplesPerFeature = 10;

    /// <summary>Complementary goods whose demand stays positive at every allowed price.</summary>
    public static PricingObjective Pricing(int n, Xoshiro random)
    {
        double[] costs = Draw(n, () => random.Uniform(2, 10));
        var prices = new Box([.. costs.Select(cost => 1.1 * cost)], [.. costs.Select(cost => 3 * cost)]);
        var effects = Matrix.Build(n, n, (i, j) => -(i == j ? random.Uniform(2, 6) : random.Uniform(0, 3) / n));
        double[] demand =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i => -random.Uniform(1.05, 1.4) * Vectors.Dot(effects.Row(i), prices.Upper)),
        ];
        return new PricingObjective(costs, demand, effects, prices);
    }

    /// <summary>Gaussian directions in 32 dimensions, with lengths (qualities) of about 1 to 2.</summary>
    public static DppObjective DppFeatures(int n, Xoshiro random)
    {
        double[] qualities = Draw(n, () => random.Uniform(1, 2) / Math.Sqrt(FeatureDimensions));
        return new DppObjective(
            new FeatureKernel(Matrix.Build(n, FeatureDimensions, (i, _) => qualities[i] * random.Normal()), 1),
            0,
            null
        );
    }

    /// <summary>
    /// As many clients as sites, uniform in the unit square. A benefit is 1 less the distance, or 0, and the opening
    /// costs are such that about the root of their number are worth it.
    /// </summary>
    public static FacilityObjective Facility(int n, Xoshiro random)
    {
        const double LeastCostShare = 0.1,
            MostCostShare = 0.3;
        (double X, double Y)[] Points() =>
            [.. Enumerable.Range(0, n).Select(_ => (random.NextDouble(), random.NextDouble()))];
        ((double X, double Y)[] clients, (double X, double Y)[] sites) = (Points(), Points());
        var benefits = Matrix.Build(n, n, (i, j) =>
            Math.Max(0, 1 - double.Hypot(clients[i].X - sites[j].X, clients[i].Y - sites[j].Y))
        );
        double[] costs = Draw(n, () => Math.Pow(n, 0.25) * random.Uniform(LeastCostShare, MostCostShare));
        return new FacilityObjective(new DenseBenefits(benefits, 1), costs, isCost: false);
    }

    /// <summary>
    /// Ten latent dimensions, on each of which an item has an exponential weight with probability 0.4.
    /// </summary>
    public static MeanFieldObjective Flid(int n, Xoshiro random) =>
        MeanFieldObjective.Flid(
            Draw(n, random.Normal),
            Matrix.Build(n, LatentDimensions, (_, _) => random.NextDouble() < 0.4 ? random.Exponential() : 0)
        );

    /// <summary>Sparse features, each of one random sign, with labels drawn from a logistic model.</summary>
    public static LogisticObjective Logistic(int n, Xoshiro random)
    {
        double[] signs = Draw(n, () => random.Below(2) == 0 ? 1 : -1);
        double[] truth = Draw(n, () => 4 * random.Normal() / Math.Sqrt(n));
        var features = Matrix.Build(SamplesPerFeature * n, n, (_, i) =>
            random.NextDouble() < 0.5 ? signs[i] * random.NextDouble() : 0
        );
        bool[] labels =
        [
            .. Enumerable
                .Range(0, features.Rows)
                .Select(sample => random.NextDouble() < 1 / (1 + Math.Exp(-Vectors.Dot(features.Row(sample), truth)))),
        ];
        var box = Box.Uniform(n, -LogisticObjective.DefaultLimit, LogisticObjective.DefaultLimit);
        return new LogisticObjective(
            features,
            labels,
            box,
            LogisticObjective.DefaultLambda,
            LogisticObjective.DefaultGamma,
            0
        );
    }

    private static double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
}
