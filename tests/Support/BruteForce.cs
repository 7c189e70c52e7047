using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BiGreedy.Tests;

/// <summary>Truth that uses no cursor, slice or solver.</summary>
internal static class BruteForce
{
    public static IEnumerable<double[]> Grid(Box box, int points)
    {
        for (int code = 0; code < Math.Pow(points, box.Dimension); code++)
        {
            yield return
            [
                .. Enumerable
                    .Range(0, box.Dimension)
                    .Select(i => box[i].At(code / (int)Math.Pow(points, i) % points / (points - 1.0))),
            ];
        }
    }

    public static double OnGrid(Objective objective, int points) =>
        Grid(objective.Box, points).Max(x => objective.Value(x));

    /// <summary>
    /// The best grid points, each refined by compass search. It is a value that F takes, so never above the optimum.
    /// </summary>
    public static double Optimum(Objective objective, int points = 5) =>
        Grid(objective.Box, points).OrderByDescending(x => objective.Value(x)).Take(4).Max(x => Refine(objective, x));

    /// <summary>A quadratic's optimum, as the best stationary point of any face of the box.</summary>
    public static double OverFaces(QuadraticObjective objective)
    {
        int n = objective.Dimension;
        Matrix negated = objective.Hessian.NegatedBlock([.. Enumerable.Range(0, n)]);
        double best = double.NegativeInfinity;
        foreach (double[] face in Grid(Box.Unit(n), 3))
        {
            // A variable at 1/2 has a slope of 0, and the others are at their limits.
            Matrix<double> system = Matrix<double>.Build.Dense(n, n, (i, j) => face[i] == 0.5 ? negated[i, j]
                : i == j ? 1
                : 0);
            double[] sides =
            [
                .. face.Select((share, i) => share == 0.5 ? objective.Linear[i] : objective.Box[i].At(share)),
            ];
            double[] x = system.Solve(CreateVector.DenseOfArray(sides)).ToArray();
            best = x.All(double.IsFinite)
                ? Math.Max(
                    best,
                    objective.Value(objective.Box.Clamp([.. x.Select((z, i) => face[i] == 0.5 ? z : sides[i])]))
                )
                : best;
        }

        return best;
    }

    /// <summary>The exact log-determinant of a submatrix of doubles, by Bareiss's elimination on integers.</summary>
    public static double LogDeterminant(double[,] matrix, IReadOnlyList<int> items)
    {
        const int Bits = 160;
        int n = items.Count;
        BigInteger[][] rows =
        [
            .. items.Select(i => items.Select(j => new BigInteger(Math.ScaleB(matrix[i, j], Bits))).ToArray()),
        ];
        BigInteger pivot = 1;
        for (int k = 0; k < n; pivot = rows[k][k], k++)
        {
            if (rows[k][k] <= 0)
            {
                return double.NegativeInfinity;
            }

            for (int i = k + 1; i < n; i++)
            {
                for (int j = k + 1; j < n; j++)
                {
                    rows[i][j] = ((rows[i][j] * rows[k][k]) - (rows[i][k] * rows[k][j])) / pivot;
                }
            }
        }

        return BigInteger.Log(pivot) - (n * Bits * Math.Log(2));
    }

    public static IEnumerable<int[]> Subsets(int n) =>
        Enumerable.Range(0, 1 << n).Select(mask => Enumerable.Range(0, n).Where(i => ((mask >> i) & 1) == 1).ToArray());

    public static double[] With(this double[] x, int coordinate, double z) =>
        [.. x.Select((value, i) => i == coordinate ? z : value)];

    private static double Refine(Objective objective, double[] x)
    {
        double best = objective.Value(x);
        for (double step = 0.125; step > 1e-7; )
        {
            double before = best;
            for (int move = 0; move < 2 * x.Length; move++)
            {
                Interval range = objective.Box[move / 2];
                double[] trial = x.With(
                    move / 2,
                    range.Clamp(x[move / 2] + ((move % 2 == 0 ? step : -step) * range.Width))
                );
                double value = objective.Value(trial);
                (x, best) = value > best ? (trial, value) : (x, best);
            }

            step /= best > before ? 1 : 2;
        }

        return best;
    }
}
