namespace BiGreedy;

/// <summary>Determinants and tests of definiteness by symmetric elimination.</summary>
internal static class Cholesky
{
    /// <summary>
    /// The log-determinant of the source's submatrix at the given places, with its diagonal replaced.
    /// It is −∞ unless that matrix is positive definite to working precision. Logs are summed, so nothing overflows.
    /// </summary>
    public static double LogDeterminant(Matrix source, ReadOnlySpan<int> places, ReadOnlySpan<double> diagonal, int threads = 1)
    {
        var matrix = new DelayedSymmetric(places.Length, threads);
        matrix.Load(source, places);
        double[] pivots = diagonal.ToArray();
        double floor = NoiseFloor(places.Length);
        double sum = 0;
        for (int k = 0; k < pivots.Length; k++)
        {
            if (!(pivots[k] > floor * Math.Abs(diagonal[k])))
            {
                return double.NegativeInfinity;
            }

            sum += Math.Log(pivots[k]);
            matrix.FirstLive = k + 1;
            ReadOnlySpan<double> column = matrix.ReadColumn(k);
            double weight = -1 / pivots[k];
            for (int i = k + 1; i < pivots.Length; i++)
            {
                pivots[i] += weight * column[i] * column[i];
            }

            matrix.AddOuterProduct(weight);
        }

        return sum;
    }

    public static bool IsPositiveDefinite(Matrix source, ReadOnlySpan<double> diagonal, int? threads = null) =>
        double.IsFinite(LogDeterminant(source, Enumerable.Range(0, source.Rows).ToArray(), diagonal, threads ?? Environment.ProcessorCount));

    /// <summary>The share of its diagonal entry below which a pivot is rounding noise.</summary>
    public static double NoiseFloor(int size) => 8 * (size + 8) * Objective.MachineEpsilon;
}
