using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BiGreedy;

/// <summary>
/// Adds Σₖ wₖ·uₖ·uₖᵀ to the lower triangle of a matrix: the blocked kernel under every factorisation here.
/// Each entry is summed in one fixed order, so the thread count does not change the result.
/// </summary>
internal sealed unsafe class RankUpdate(int size, int depth)
{
    /// <summary>Sizes are padded to a multiple of every tile's height and width, so that no tile is partial.</summary>
    public const int Alignment = 48;

    private const int TileRows = 6;
    private const int BlockSize = 4 * Alignment;
    private const long ParallelFlops = 2_000_000;

    private readonly double[] packedRows = new double[Pad(size) * depth];
    private readonly double[] packedColumns = new double[Pad(size) * depth];

    public static int Pad(int size) => (size + Alignment - 1) / Alignment * Alignment;

    /// <summary>
    /// Updates rows and columns from <paramref name="first"/> on. Entries before it, and above the diagonal, become
    /// meaningless.
    /// </summary>
    public void Apply(Matrix vectors, ReadOnlySpan<double> weights, int first, int threads, Matrix destination)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Apply<Lanes512, Vector512<double>>(vectors, weights, first, threads, destination);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Apply<Lanes256, Vector256<double>>(vectors, weights, first, threads, destination);
        }
        else
        {
            Apply<Lanes128, Vector128<double>>(vectors, weights, first, threads, destination);
        }
    }

    public void Apply<TLanes, TVector>(
        Matrix vectors,
        ReadOnlySpan<double> weights,
        int first,
        int threads,
        Matrix destination
    )
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        int count = weights.Length;
        int start = first / Alignment * Alignment;
        Pack(vectors, weights, start, 2 * TLanes.Count);
        int blocks = (size - start + BlockSize - 1) / BlockSize;
        if (threads > 1 && (long)(size - start) * (size - start) * count > ParallelFlops)
        {
            Workers.ForEach(blocks * blocks, threads, Update);
        }
        else
        {
            for (int block = 0; block < blocks * blocks; block++)
            {
                Update(block);
            }
        }

        void Update(int block) =>
            UpdateBlock<TLanes, TVector>(
                start + (block / blocks * BlockSize),
                start + (block % blocks * BlockSize),
                count,
                destination
            );
    }

    // Inlined, its twelve sums would no longer all stay in registers.
    [MethodImpl(Hardware.Hot | MethodImplOptions.NoInlining)]
    private static void UpdateTile<TLanes, TVector>(
        double* rows,
        double* columns,
        int count,
        double* target,
        nint stride
    )
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        for (int row = 0; row < TileRows; row++)
        {
            Hardware.Prefetch(in target[(row * stride) + (2 * TLanes.Count) - 1]);
        }

        TVector c00 = default,
            c01 = default,
            c10 = default,
            c11 = default,
            c20 = default,
            c21 = default;
        TVector c30 = default,
            c31 = default,
            c40 = default,
            c41 = default,
            c50 = default,
            c51 = default;
        for (double* end = rows + (count * TileRows); rows < end; rows += TileRows, columns += 2 * TLanes.Count)
        {
            TVector b0 = TLanes.Load(columns),
                b1 = TLanes.Load(columns + TLanes.Count);
            TVector a = TLanes.Broadcast(rows);
            c00 = TLanes.MultiplyAdd(a, b0, c00);
            c01 = TLanes.MultiplyAdd(a, b1, c01);
            a = TLanes.Broadcast(rows + 1);
            c10 = TLanes.MultiplyAdd(a, b0, c10);
            c11 = TLanes.MultiplyAdd(a, b1, c11);
            a = TLanes.Broadcast(rows + 2);
            c20 = TLanes.MultiplyAdd(a, b0, c20);
            c21 = TLanes.MultiplyAdd(a, b1, c21);
            a = TLanes.Broadcast(rows + 3);
            c30 = TLanes.MultiplyAdd(a, b0, c30);
            c31 = TLanes.MultiplyAdd(a, b1, c31);
            a = TLanes.Broadcast(rows + 4);
            c40 = TLanes.MultiplyAdd(a, b0, c40);
            c41 = TLanes.MultiplyAdd(a, b1, c41);
            a = TLanes.Broadcast(rows + 5);
            c50 = TLanes.MultiplyAdd(a, b0, c50);
            c51 = TLanes.MultiplyAdd(a, b1, c51);
        }

        AddRow(c00, c01, target);
        AddRow(c10, c11, target + stride);
        AddRow(c20, c21, target + (2 * stride));
        AddRow(c30, c31, target + (3 * stride));
        AddRow(c40, c41, target + (4 * stride));
        AddRow(c50, c51, target + (5 * stride));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void AddRow(TVector left, TVector right, double* row)
        {
            TLanes.AddTo(left, row);
            TLanes.AddTo(right, row + TLanes.Count);
        }
    }

    /// <summary>Copies the vectors into the order in which the tiles read them.</summary>
    [MethodImpl(Hardware.Hot)]
    private void Pack(Matrix vectors, ReadOnlySpan<double> weights, int start, int tileColumns)
    {
        int count = weights.Length;
        fixed (
            double* source = vectors.Data,
                rows = packedRows,
                columns = packedColumns
        )
        {
            for (int left = start; left < size; left += Alignment)
            {
                for (int k = 0; k < count; k++)
                {
                    double* vector = source + ((nint)k * vectors.Columns);
                    for (int i = left; i < left + Alignment; i += TileRows)
                    {
                        CopyScaled(weights[k], vector + i, TileRows, rows + (i * count) + (k * TileRows));
                    }

                    for (int j = left; j < left + Alignment; j += tileColumns)
                    {
                        CopyScaled(1, vector + j, tileColumns, columns + (j * count) + (k * tileColumns));
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void CopyScaled(double scale, double* from, int length, double* to)
        {
            for (int i = 0; i < length; i += 2)
            {
                (Vector128.Load(from + i) * scale).Store(to + i);
            }
        }
    }

    [MethodImpl(Hardware.Hot)]
    private void UpdateBlock<TLanes, TVector>(int top, int left, int count, Matrix destination)
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        nint stride = destination.Columns;
        fixed (
            double* rows = packedRows,
                columns = packedColumns,
                target = destination.Data
        )
        {
            for (int i = top; i < Math.Min(top + BlockSize, size); i += TileRows)
            {
                for (int j = left; j < Math.Min(left + BlockSize, i + TileRows); j += 2 * TLanes.Count)
                {
                    UpdateTile<TLanes, TVector>(
                        rows + (i * count),
                        columns + (j * count),
                        count,
                        target + (i * stride) + j,
                        stride
                    );
                }
            }
        }
    }
}
