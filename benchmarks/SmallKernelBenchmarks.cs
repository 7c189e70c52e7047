using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using MathNet.Numerics.LinearAlgebra;

namespace BiGreedy.Benchmarks;

/// <summary>
/// The kernels of a tree's relaxations beside the libraries' counterparts, at those sizes, on one thread.
/// </summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)]
[CategoriesColumn]
public unsafe class SmallKernelBenchmarks
{
    private Matrix kernel = new(0, 0);
    private Matrix copy = new(0, 0);
    private Matrix result = new(0, 0);

    [Params(48, 128)]
    public int N { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        MathNet.Numerics.Control.UseSingleThread();
        kernel = Matrix.Build(N, N, (i, j) => 1.0 / (1 + Math.Abs(i - j)));
        (copy, result) = (new Matrix(N, N), new Matrix(N, N));
    }

    [Benchmark(Baseline = true), BenchmarkCategory("eigen")]
    public double[] Eigenpairs()
    {
        kernel.Entries.CopyTo(copy.Entries);
        return SymmetricEigen.Decompose(copy, N, result);
    }

    [Benchmark, BenchmarkCategory("eigen")]
    public object EigenpairsMathNet() => Matrix<double>.Build.Dense(N, N, kernel.Data).Evd(Symmetricity.Symmetric);

    [Benchmark(Baseline = true), BenchmarkCategory("product")]
    public void Product() => SmallProduct.Multiply(kernel, kernel, result);

    [Benchmark, BenchmarkCategory("product")]
    public void ProductMathNet() =>
        MathNet.Numerics.Providers.LinearAlgebra.LinearAlgebraControl.Provider.MatrixMultiply(
            kernel.Data,
            N,
            N,
            kernel.Data,
            N,
            N,
            result.Data
        );

    [Benchmark, BenchmarkCategory("product")]
    public void ProductMatFlat()
    {
        fixed (
            double* factor = kernel.Data,
                product = result.Data
        )
        {
            MatFlat.Blas.MulMatMat(
                MatFlat.Transpose.NoTrans,
                MatFlat.Transpose.NoTrans,
                N,
                N,
                N,
                factor,
                N,
                factor,
                N,
                product,
                N
            );
        }
    }
}
