using System.Numerics;
using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace BiGreedy.Benchmarks;

/// <summary>Each of our kernels beside the libraries' counterparts, on one thread.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)]
[CategoriesColumn]
public unsafe class KernelBenchmarks
{
    private double[] a = [];
    private double[] b = [];
    private Matrix kernel = new(0, 0);

    [Params(100, 1000)]
    public int N { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        MathNet.Numerics.Control.UseSingleThread();
        var random = new Xoshiro(1);
        (a, b) = (Box.Unit(N).RandomPoint(random), Box.Unit(N).RandomPoint(random));
        kernel = Matrix.Build(N, N, (i, j) => (i == j ? 1 : 0) + (1.0 / (1 + Math.Abs(i - j))));
    }

    [Benchmark(Baseline = true), BenchmarkCategory("dot")]
    public double Dot() => Vectors.Dot(a, b);

    [Benchmark, BenchmarkCategory("dot")]
    public double DotTensorPrimitives() => TensorPrimitives.Dot<double>(a, b);

    [Benchmark, BenchmarkCategory("dot")]
    public double DotMathNet() => LinearAlgebraControl.Provider.DotProduct(a, b);

    [Benchmark(Baseline = true), BenchmarkCategory("axpy")]
    public void AddScaled() => Vectors.AddScaled(1e-9, a, b);

    [Benchmark, BenchmarkCategory("axpy")]
    public void AddScaledTensorPrimitives() => TensorPrimitives.MultiplyAddEstimate<double>(a, 1e-9, b, b);

    [Benchmark(Baseline = true), BenchmarkCategory("argmax")]
    public int IndexOfMax() => Vectors.IndexOfMax(a);

    [Benchmark, BenchmarkCategory("argmax")]
    public int IndexOfMaxTensorPrimitives() => TensorPrimitives.IndexOfMax<double>(a);

    [Benchmark(Baseline = true), BenchmarkCategory("log")]
    public void Log()
    {
        for (int k = 0; k + Vector<double>.Count <= N; k += Vector<double>.Count)
        {
            VectorLog.Of(new Vector<double>(a, k)).CopyTo(b, k);
        }
    }

    [Benchmark, BenchmarkCategory("log")]
    public void LogTensorPrimitives() => TensorPrimitives.Log<double>(a, b);

    [Benchmark(Baseline = true), BenchmarkCategory("tile")]
    public void Tile() => DotTile.Compute(kernel, [0, 1, 2, 3], [4, 5, 6], N, b);

    [Benchmark, BenchmarkCategory("tile")]
    public void TileTensorPrimitives()
    {
        for (int k = 0; k < 12; k++)
        {
            b[k] = TensorPrimitives.Dot<double>(kernel.Row(k / 3), kernel.Row(4 + (k % 3)));
        }
    }

    [Benchmark(Baseline = true), BenchmarkCategory("gemv")]
    public void AddRows() => Vectors.AddRows(a, kernel, 0, b);

    [Benchmark, BenchmarkCategory("gemv")]
    public void AddRowsMatFlat()
    {
        fixed (
            double* matrix = kernel.Data,
                x = a,
                y = b
        )
        {
            MatFlat.Blas.MulMatVec(MatFlat.Transpose.NoTrans, N, N, matrix, N, x, 1, y, 1);
        }
    }

    [Benchmark(Baseline = true), BenchmarkCategory("cholesky")]
    public bool Factor() => Cholesky.IsPositiveDefinite(kernel, [.. Enumerable.Repeat(2.0, N)], threads: 1);

    [Benchmark, BenchmarkCategory("cholesky")]
    public void FactorMathNet() => LinearAlgebraControl.Provider.CholeskyFactor((double[])[.. kernel.Data], N);

    [Benchmark, BenchmarkCategory("cholesky")]
    public void FactorMatFlat()
    {
        fixed (double* copy = (double[])[.. kernel.Data])
        {
            MatFlat.Factorization.Cholesky(N, copy, N);
        }
    }
}
