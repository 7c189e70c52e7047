using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BiGreedy;

/// <summary>
/// Upper bounds on pivots, from products of floats that take half the time of the true ones. Where the kernel is an inner
/// product, each choice has a direction among the features, and a pivot falls by the square of its item's part along it.
/// The bounds only rule items out, so they change no choice.
/// </summary>
internal sealed class PivotScreen
{
    /// <summary>The most items of one call. The bar is raised between calls.</summary>
    public const int Block = 64;

    /// <summary>Twice the rounding of one operation on floats.</summary>
    private const double FloatRounding = 1.0 / (1 << 23);

    /// <summary>More than a product of floats can lose to underflow.</summary>
    private const double Underflow = 1e-35;

    /// <summary>A choice that keeps less of its diagonal has a direction that is too uncertain, as have all after it.</summary>
    private const double LeastPivotShare = 1e-4;

    private readonly FeatureKernel kernel;
    private readonly DenseRows<float> features;
    private readonly PartialCholesky factor;
    private readonly List<double[]> directions = [];
    private readonly List<float[]> narrowed = [];
    private readonly double[] ceilings;

    /// <summary>How many directions each ceiling has met.</summary>
    private readonly int[] counts;

    private PivotScreen(FeatureKernel kernel, DenseRows<float> features, PartialCholesky factor)
    {
        (this.kernel, this.features, this.factor) = (kernel, features, factor);
        (ceilings, counts) = ([.. kernel.Diagonal], new int[kernel.Size]);
    }

    /// <summary>Null unless the kernel is an inner product of floats, with enough items to repay the directions.</summary>
    public static PivotScreen? For(DppKernel kernel, PartialCholesky factor) =>
        kernel is FeatureKernel { Bandwidth: null, Size: > Block, Features: DenseRows<float> floats } products
            ? new PivotScreen(products, floats, factor)
            : null;

    /// <summary>
    /// Lowers the weighted pivots of a block of items, each until it is below the bar or has met every choice. It returns
    /// the number of products. All items take a step before any takes its next, so that no branch waits for a product.
    /// </summary>
    [MethodImpl(Hardware.Hot)]
    public int Lower(double[] worths, double[]? weights, int first, int end, double bar)
    {
        AddDirections();
        Span<int> open = stackalloc int[Block];
        (int count, int products, int known) = (0, 0, narrowed.Count);
        for (int item = first; item < end; item++)
        {
            open[count] = item;
            count += worths[item] >= bar & counts[item] < known ? 1 : 0;
        }

        while (count > 0)
        {
            ReadOnlySpan<int> stepping = open[..count];
            (products, count) = (products + count, 0);
            foreach (int item in stepping)
            {
                worths[item] = Step(item) * (weights?[item] ?? 1);
            }

            foreach (int item in stepping)
            {
                open[count] = item;
                count += worths[item] >= bar & counts[item] < known ? 1 : 0;
            }
        }

        return products;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        ReadOnlySpan<Vector<float>> p = MemoryMarshal.Cast<float, Vector<float>>(left);
        ReadOnlySpan<Vector<float>> q = MemoryMarshal.Cast<float, Vector<float>>(right)[..p.Length];
        (Vector<float> even, Vector<float> odd, int k) = (default, default, 1);
        for (; k < p.Length; k += 2)
        {
            even = Vector.MultiplyAddEstimate(p[k - 1], q[k - 1], even);
            odd = Vector.MultiplyAddEstimate(p[k], q[k], odd);
        }

        float sum = Vector.Sum(even + odd);
        for (int i = (k - 1) * Vector<float>.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>A direction is at most 1 long, so the item's own length limits what the product can be off by.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Step(int item)
    {
        double product = Math.Abs(Dot(narrowed[counts[item]++], features.Row(item)));
        double error = ((features.Length + 2) * FloatRounding * Math.Sqrt(features.SquaredLengths[item])) + Underflow;
        double least = product <= float.MaxValue ? Math.Max(0, product - error) * kernel.FeatureScale(item) : 0;
        return ceilings[item] -= least * least;
    }

    /// <summary>The recurrence of the factor's columns, applied to the chosen items' features.</summary>
    private void AddDirections()
    {
        while (directions.Count < factor.Count)
        {
            int item = factor.Chosen[directions.Count];
            if (!(factor.Pivots[item] >= LeastPivotShare * kernel.Diagonal[item]))
            {
                return;
            }

            (double[] direction, float[] floats) = (new double[features.Length], new float[features.Length]);
            double inverseRoot = 1 / Math.Sqrt(factor.Pivots[item]);
            features.CopyRow(item, direction);
            Vectors.Scale(kernel.FeatureScale(item) * inverseRoot, direction);
            for (int k = 0; k < directions.Count; k++)
            {
                Vectors.AddScaled(-factor.Entry(item, k) * inverseRoot, directions[k], direction);
            }

            for (int k = 0; k < floats.Length; k++)
            {
                floats[k] = (float)direction[k];
            }

            directions.Add(direction);
            narrowed.Add(floats);
        }
    }
}
