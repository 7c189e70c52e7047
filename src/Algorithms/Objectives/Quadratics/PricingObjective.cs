namespace BiGreedy;

/// <summary>
/// The profit Σ (pᵢ − costᵢ)·dᵢ at prices p, with linear demand d = a + Bp. It is submodular for complementary goods.
/// </summary>
public sealed class PricingObjective : QuadraticObjective
{
    /// <summary>Creates the objective.</summary>
    /// <param name="costs">The unit costs.</param>
    /// <param name="baseDemand">a, the demand when every price is 0.</param>
    /// <param name="priceEffects">B: entry [i, j] is the change in demand for i when the price of j rises by 1.</param>
    /// <param name="prices">The lowest and highest prices.</param>
    public PricingObjective(ReadOnlySpan<double> costs, ReadOnlySpan<double> baseDemand, double[,] priceEffects, Box prices)
        : this(Require.Vector(costs, costs.Length, "costs"), Require.Vector(baseDemand, costs.Length, "base demand"), Matrix.CopyOf(priceEffects), prices)
    {
    }

    internal PricingObjective(double[] costs, double[] baseDemand, Matrix priceEffects, Box prices)
        : base(HessianOf(priceEffects, costs.Length), LinearOf(costs, baseDemand, priceEffects), -Vectors.Dot(costs, baseDemand), prices) =>
        (Costs, BaseDemand, PriceEffects) = (costs, baseDemand, priceEffects);

    internal double[] Costs { get; }

    internal double[] BaseDemand { get; }

    internal Matrix PriceEffects { get; }

    /// <summary>The demand for each product at these prices.</summary>
    public double[] Demand(IReadOnlyList<double> prices)
    {
        double[] point = [.. prices];
        RequirePoint(point);
        return [.. BaseDemand.Select((demand, i) => demand + Vectors.Dot(PriceEffects.Row(i), point))];
    }

    private static DenseHessian HessianOf(Matrix effects, int products) => effects.Rows == products && effects.Columns == products
        ? DenseHessian.Of(Matrix.Build(products, products, (i, j) => 2 * effects[i, j]))
        : throw new InvalidProblemException($"The price effects are {effects.Rows} by {effects.Columns} for {products} products. Give one row and one column for each.");

    private static double[] LinearOf(double[] costs, double[] baseDemand, Matrix effects)
    {
        double[] linear = [.. baseDemand];
        Vectors.AddRows([.. costs.Select(cost => -cost)], effects, 0, linear);
        return linear;
    }
}
