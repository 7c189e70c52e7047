using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// A square sparse matrix in compressed rows, without its diagonal. Each row is sorted and has no repeats.
/// </summary>
internal sealed class SparseRows
{
    private readonly int[] starts;
    private readonly int[] columns;
    private readonly double[] values;

    private SparseRows(int[] starts, int[] columns, double[] values) =>
        (this.starts, this.columns, this.values) = (starts, columns, values);

    public int Size => starts.Length - 1;

    public int Count => starts[^1];

    /// <summary>Builds the matrix from entries, adding up repeats and leaving out the diagonal.</summary>
    /// <remarks>With <paramref name="mirror"/>, each entry is also added at its transposed place.</remarks>
    public static SparseRows FromEntries(
        int size,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        bool mirror
    )
    {
        int[] starts = Hardware.Allocate<int>(size + 1);
        for (int k = 0; k < rows.Length; k++)
        {
            if (rows[k] != columns[k])
            {
                starts[rows[k] + 1]++;
                starts[columns[k] + 1] += mirror ? 1 : 0;
            }
        }

        for (int i = 0; i < size; i++)
        {
            starts[i + 1] = checked(starts[i + 1] + starts[i]);
        }

        var matrix = new SparseRows(
            starts,
            Hardware.Allocate<int>(starts[size]),
            Hardware.Allocate<double>(starts[size])
        );
        int[] next = starts[..size];
        for (int k = 0; k < rows.Length; k++)
        {
            if (rows[k] != columns[k])
            {
                matrix.Place(next[rows[k]]++, columns[k], values[k]);
                if (mirror)
                {
                    matrix.Place(next[columns[k]]++, rows[k], values[k]);
                }
            }
        }

        matrix.SortAndMergeRows();
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Columns(int row) => columns.AsSpan(starts[row], starts[row + 1] - starts[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Values(int row) => values.AsSpan(starts[row], starts[row + 1] - starts[row]);

    [MethodImpl(Hardware.Hot)]
    public double RowDot(int row, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<int> places = Columns(row);
        ReadOnlySpan<double> weights = Values(row);
        double sum = 0;
        for (int k = 0; k < places.Length; k++)
        {
            sum += weights[k] * x[places[k]];
        }

        return sum;
    }

    /// <summary>Fetches the coming rows, and the state of the next one's neighbours.</summary>
    [MethodImpl(Hardware.Hot)]
    public void Prefetch<T>(Upcoming upcoming, ReadOnlySpan<T> state)
    {
        Hardware.Prefetch(in starts[upcoming.Later]);
        Hardware.Prefetch(Columns(upcoming.Soon));
        Hardware.Prefetch(Values(upcoming.Soon));
        Hardware.Prefetch(in state[upcoming.Soon]);
        foreach (int column in Columns(upcoming.Next))
        {
            Hardware.Prefetch(in state[column]);
        }
    }

    public double RowSum(int row)
    {
        double sum = 0;
        foreach (double value in Values(row))
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(Hardware.Hot)]
    public void AddRow(int row, double scale, Span<double> destination)
    {
        ReadOnlySpan<int> places = Columns(row);
        ReadOnlySpan<double> weights = Values(row);
        for (int k = 0; k < places.Length; k++)
        {
            destination[places[k]] += scale * weights[k];
        }
    }

    /// <summary>This matrix plus its transpose.</summary>
    public SparseRows PlusTranspose()
    {
        int[] rows = new int[Count];
        for (int i = 0; i < Size; i++)
        {
            rows.AsSpan(starts[i]..starts[i + 1]).Fill(i);
        }

        return FromEntries(Size, rows, columns.AsSpan(0, Count), values.AsSpan(0, Count), mirror: true);
    }

    /// <summary>This matrix with the flipped rows and columns negated.</summary>
    public SparseRows Flipped(bool[] flips)
    {
        double[] signed = Hardware.Allocate<double>(Count);
        for (int i = 0; i < Size; i++)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                signed[k] = flips[i] == flips[columns[k]] ? values[k] : -values[k];
            }
        }

        return new SparseRows(starts, columns, signed);
    }

    private void Place(int slot, int column, double value) => (columns[slot], values[slot]) = (column, value);

    private void SortAndMergeRows()
    {
        int kept = 0;
        for (int i = 0; i < Size; i++)
        {
            (int first, int end) = (starts[i], starts[i + 1]);
            columns.AsSpan(first..end).Sort(values.AsSpan(first..end));
            starts[i] = kept;
            for (int k = first; k < end; k++)
            {
                if (kept > starts[i] && columns[kept - 1] == columns[k])
                {
                    values[kept - 1] += values[k];
                }
                else
                {
                    Place(kept++, columns[k], values[k]);
                }
            }
        }

        starts[Size] = kept;
    }
}
