namespace BiGreedy.Tests;

/// <summary>Small features in each form that has its own path, with the plain formulas for them.</summary>
internal static class Embeddings
{
    /// <summary>Doubles, floats, whole numbers, far from the origin, or sparse. Some items are duplicates.</summary>
    public static (double[][] Rows, MatrixInput Input) Draw(int count, Random random)
    {
        int form = random.Next(5);
        int length = form == 4 ? 150 : 1 + random.Next(40);
        double Entry(int k) =>
            form switch
            {
                0 => random.Uniform(-1, 1),
                1 => (float)random.Uniform(-1, 1),
                2 => 1 + random.Next(3),
                3 => 1e5 + random.NextDouble(),
                _ => k == 0 || (k < 12 && random.Next(3) == 0) ? random.Uniform(0.1, 1) : 0,
            };

        double[][] rows =
        [
            .. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, length).Select(Entry).ToArray()),
        ];
        rows[random.Next(count)] = rows[random.Next(count)];
        return (
            rows,
            form switch
            {
                1 => Array.ConvertAll(rows, row => Array.ConvertAll(row, entry => (float)entry)),
                4 => MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.SparseOfRowArrays(rows),
                _ => (MatrixInput)rows,
            }
        );
    }

    public static double Dot(double[] a, double[] b) => a.Zip(b, (p, q) => p * q).Sum();

    public static double Cosine(double[] a, double[] b) => Dot(a, b) / Math.Sqrt(Dot(a, a) * Dot(b, b));

    public static double SquaredDistance(double[] a, double[] b) => a.Zip(b, (p, q) => (p - q) * (p - q)).Sum();

    public static double Distance(DistanceMetric metric, double[] a, double[] b) =>
        metric switch
        {
            DistanceMetric.Cosine => 1 - Cosine(a, b),
            DistanceMetric.Euclidean => Math.Sqrt(SquaredDistance(a, b)),
            _ => SquaredDistance(a, b),
        };

    /// <summary>A size, and at random a budget, quotas and fixed items, with a plain test of a set.</summary>
    public static (Constraint[] Constraints, Func<int[], bool> Admits) Limits(int count, Random random)
    {
        int size = 1 + random.Next(count);
        double[] costs = Zoo.Numbers(count, () => random.Next(1, 6));
        double budget = costs.Take(size).Sum();
        (Constraint Stated, Func<int[], bool> Test)[] all =
        [
            random.Next(2) == 0
                ? (Constraint.Size(size), set => set.Length == size)
                : (Constraint.MaxSize(size), set => set.Length <= size),
            (Constraint.MaxCost(costs, budget), set => set.Sum(i => costs[i]) <= budget),
            (Constraint.MaxPerGroup(Enumerable.Range(0, count).Select(i => i % 3), (size + 2) / 3), set =>
                set.CountBy(i => i % 3).All(group => group.Value <= (size + 2) / 3)
            ),
            (Constraint.Include(size - 1), set => set.Contains(size - 1)),
            (Constraint.Exclude(Enumerable.Range(size, Math.Min(1, count - size))), set => !set.Contains(size)),
        ];
        all = [.. all.Where((_, k) => random.Next(4) < (k == 0 ? 3 : 1))];
        return ([.. all.Select(limit => limit.Stated)], set => all.All(limit => limit.Test(set)));
    }

    /// <summary>Each pick adds most among those left, and its gain is what it adds.</summary>
    public static void AssertRanked(
        Solution solution,
        Func<int[], double> value,
        double tolerance,
        int firstChecked = 0
    )
    {
        int[] order = [.. solution.Ranking];
        Assert.That(order.Order(), Is.EqualTo(solution.Selected));
        for (int k = 0; k < order.Length; k++)
        {
            double with = value(order[..(k + 1)]);
            Assert.That(order[k..].Max(item => value([.. order[..k], item])), Is.AtMost(with + tolerance));
            Assert.That(
                k < firstChecked || Math.Abs(solution.Gains[k] - (with - value(order[..k]))) <= tolerance,
                $"gain {k}"
            );
        }
    }
}
