using MathNet.Numerics.LinearAlgebra;

namespace BiGreedy.Tests;

/// <summary>Each objective against its definition, written out the slow way.</summary>
[Category("Numerical")]
public class FormulaTests
{
    [Test]
    public void FlidIsAnExpectationPlusEntropyAndStaysBelowLogZ() => Properties.ForSeeds(15, seed =>
        {
            var random = new Random(seed);
            (double[] utilities, double[,] weights) = (
                Zoo.Numbers(7, () => random.Uniform(-1, 2)),
                Zoo.Table(7, 3, (_, _) => random.Uniform(0, 2))
            );
            AssertElbo(MeanFieldObjective.Flid(utilities, weights), seed, set =>
                set.Sum(i => utilities[i])
                + Enumerable
                    .Range(0, 3)
                    .Sum(d => set.Select(i => weights[i, d]).DefaultIfEmpty().Max() - set.Sum(i => weights[i, d]))
            );
        });

    [Test]
    public void FlidCountsALightItemBehindNearlyCertainOnes()
    {
        // The lightest item is the maximum only if the three heavier ones are all out, which has the chance 1e-9.
        var energy = new FlidEnergy([4e6, 3e6, 2e6, 1e6], new Matrix(4, 1, [4e6, 3e6, 2e6, 1e6]));
        double[] x = [0.999, 0.999, 0.999, 0.5];
        Assert.That(energy.CreateCursor(x).SliceAt(3).Derivative(0), Is.EqualTo(1e-3).Within(1e-12));
        Assert.That(energy.Value(x.With(3, 1)) - energy.Value(x.With(3, 0)), Is.EqualTo(1e-3).Within(1e-8));
    }

    [Test]
    public void IsingIsAnExpectedCutPlusEntropyAndStaysBelowLogZ() => Properties.ForSeeds(15, seed =>
        {
            Graph graph = Zoo.Graph(7, new Random(seed), seed % 2 == 0);
            AssertElbo(MeanFieldObjective.Ising(graph), seed, set =>
                graph
                    .Edges()
                    .Where(edge => set.Contains(edge.Source) != set.Contains(edge.Target))
                    .Sum(edge => edge.Weight)
            );
        });

    [Test]
    public void SoftmaxIsItsDeterminant() => Properties.ForSeeds(15, seed =>
        {
            double[,] features = Zoo.Table(6, 4, (i, k) => Math.Sin(seed + (i * i) + (i * k) + k));
            double[] x = Box.Unit(6).RandomPoint(new Xoshiro(seed));
            Matrix<double> identity = Matrix<double>.Build.DenseIdentity(6);
            double expected =
                Math.Log(
                    (
                        (
                            Matrix<double>.Build.DenseOfDiagonalArray(x)
                            * ((3 * Matrix<double>.Build.DenseOfArray(Zoo.Gram(features))) - identity)
                        ) + identity
                    ).Determinant()
                ) + (0.2 * x.Sum(z => z * z));
            Assert.That(
                DppObjective.FromKernel(Zoo.Gram(features), scale: 3, regularizer: 0.2).Value(x),
                Is.EqualTo(expected).Within(1e-10)
            );
            Assert.That(
                DppObjective.FromFeatures(features, scale: 3, regularizer: 0.2).Value(x),
                Is.EqualTo(expected).Within(1e-10)
            );
        });

    [Test]
    public void RevenueWorkedByHand()
    {
        // The arcs 0 → 1 of weight 4 and 1 → 2 of weight 9, and a loop of weight 2 at node 1.
        var graph = new Graph(3, [0, 1, 1], [1, 2, 1], [4, 9, 2], directed: true);
        Assert.That(
            new AdvocateRevenue(graph, probability: 0.5, budget: 2).Value([1, 2, 0]),
            Is.EqualTo((4 * 0.5 * 0.25) + (9 * 0.75)).Within(1e-12)
        );
        Assert.That(
            new TrialRevenue(graph, alpha: 3, beta: 5, gamma: 7).Value([0, 0.25, 0]),
            Is.EqualTo((3 * 1) + (5 * 2 * 0.25) - (7 * 0.25)).Within(1e-12)
        );
    }

    [Test]
    public void PricingIsMarginTimesDemand()
    {
        var pricing = new PricingObjective(
            [1, 2],
            [20, 30],
            new double[,]
            {
                { -3, -1 },
                { -2, -4 },
            },
            Box.Uniform(2, 0, 6)
        );
        Assert.That(pricing.Demand([3, 4]), Is.EqualTo(new[] { 7.0, 8.0 }));
        Assert.That(pricing.Value([3, 4]), Is.EqualTo((2 * 7) + (2 * 8)).Within(1e-12));
    }

    [Test]
    public void LogisticIsLossAndPenaltiesWithoutOverflow()
    {
        double[,] features = Zoo.Table(9, 2, (t, i) => (t + 1) * (i == 0 ? 1 : -0.5));
        bool[] labels = [.. Enumerable.Range(0, 9).Select(t => t % 3 == 0)];
        var objective = new LogisticObjective(
            features,
            labels,
            Box.Uniform(2, -1000, 1000),
            lambda: 0.3,
            gamma: 2,
            regularizer: -0.1
        );
        double loss = Enumerable
            .Range(0, 9)
            .Average(t => Math.Log(1 + Math.Exp((labels[t] ? -1 : 1) * (t + 1) * 0.25)));
        Assert.That(objective.Value([0.5, 0.5]), Is.EqualTo(-loss - (0.3 * 2 / 3) - 0.05).Within(1e-12));
        Assert.That(objective.Value([1000, 0]), Is.EqualTo((-33000.0 / 9) - 0.3 - 1e5).Within(1e-6));
        Assert.That(objective.Flips, Is.EqualTo(new[] { false, true }));
    }

    [Test]
    public void SparseAndDenseQuadraticsAgreeWhateverTheSymmetry()
    {
        double[] x = [0.2, 0.9, 0.5];
        double expected = (0.5 * ((2 * 0.04) - (3 * 0.2 * 0.9) - (0.9 * 0.2) - (4 * 0.5 * 0.9))) + 0.2 + 1.8 + 1.5 + 6;
        Assert.That(
            new QuadraticObjective(
                new double[,]
                {
                    { 2, -3, 0 },
                    { -1, 0, 0 },
                    { 0, -4, 0 },
                },
                [1, 2, 3],
                6
            ).Value(x),
            Is.EqualTo(expected).Within(1e-12)
        );
        Assert.That(
            QuadraticObjective.Sparse([0, 0, 1, 2, 2], [0, 1, 0, 1, 1], [2, -3, -1, -1, -3], [1, 2, 3], 6).Value(x),
            Is.EqualTo(expected).Within(1e-12)
        );
    }

    private static void AssertElbo(Objective elbo, int seed, Func<int[], double> f)
    {
        double[] x = elbo.Box.RandomPoint(new Xoshiro(seed));
        double Chance(int[] set) => x.Select((p, i) => set.Contains(i) ? p : 1 - p).Aggregate((a, b) => a * b);
        Assert.That(
            elbo.Value(x),
            Is.EqualTo(BruteForce.Subsets(x.Length).Sum(set => Chance(set) * (f(set) - Math.Log(Chance(set)))))
                .Within(1e-10)
        );
        Assert.That(
            Solver.Maximize(elbo).Value,
            Is.LessThanOrEqualTo(Math.Log(BruteForce.Subsets(x.Length).Sum(set => Math.Exp(f(set)))) + 1e-12)
        );
    }
}
