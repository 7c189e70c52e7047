using MathNet.Numerics.LinearAlgebra;

namespace BiGreedy.Generators;

/// <summary>The instances of Table 1, as the paper's supplement defines them.</summary>
internal static class PaperFamilies
{
    /// <summary>
    /// H uniform in [−1, 0] and symmetrised, h uniform in [0, 1], and F(0) + F(1) = 0. The weak form's diagonal is
    /// uniform in [0, 1].
    /// </summary>
    public static QuadraticObjective Nqp(int n, Xoshiro random, bool isWeak)
    {
        var hessian = Matrix.Build(n, n, (i, j) => isWeak && i == j ? random.NextDouble() : -random.NextDouble());
        double[] linear = [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())];
        return new QuadraticObjective(
            DenseHessian.Of(hessian),
            linear,
            -0.5 * ((0.5 * hessian.Data.Sum()) + linear.Sum()),
            null
        );
    }

    /// <summary>L = VDVᵀ, with log D uniform in [−0.5, 1] and V Haar-random orthogonal.</summary>
    public static DppObjective Softmax(int n, Xoshiro random) =>
        new(
            new DenseKernel(
                WithSpectrum([.. Enumerable.Range(0, n).Select(_ => Math.Exp(random.Uniform(-0.5, 1)))], random),
                1
            ),
            0,
            null
        );

    public static Matrix WithSpectrum(double[] eigenvalues, Xoshiro random)
    {
        int n = eigenvalues.Length;

        // Gram-Schmidt is the QR factorisation whose R has a positive diagonal, which makes Q Haar-random.
        double[] gaussian = Matrix.Build(n, n, (_, _) => random.Normal()).Data;
        var columns = new Matrix(n, n, Matrix<double>.Build.Dense(n, n, gaussian).GramSchmidt().Q.AsColumnMajorArray());
        var kernel = new Matrix(n, n);
        double[] scales = new double[n];
        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k < n; k++)
            {
                scales[k] = eigenvalues[k] * columns[k, i];
            }

            Vectors.AddRows(scales, columns, 0, kernel.Row(i));
        }

        kernel.Symmetrize();
        return kernel;
    }
}
