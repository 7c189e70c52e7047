namespace BiGreedy;

/// <summary>A symmetric matrix, dense or sparse, as a quadratic uses it.</summary>
internal abstract class Hessian(double[] diagonal)
{
    public double[] Diagonal => diagonal;

    public int Size => diagonal.Length;

    /// <summary>The nominal nanoseconds of one row operation.</summary>
    public abstract double RowWork { get; }

    public abstract double RowDot(int row, ReadOnlySpan<double> x);

    /// <summary>Σ H[row, j]·x[j] over j &lt; row.</summary>
    public abstract double LeftDot(int row, ReadOnlySpan<double> x);

    public abstract void AddRow(int row, double scale, Span<double> destination);

    /// <summary>The stored entries left of the diagonal.</summary>
    public abstract HessianRow Left(int row);
}

/// <summary>Entries of one row. A dense row has no list of columns.</summary>
internal readonly ref struct HessianRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, double scale)
{
    private readonly ReadOnlySpan<int> columns = columns;
    private readonly ReadOnlySpan<double> values = values;

    public int Count => values.Length;

    public (int Column, double Value) this[int k] => (columns.IsEmpty ? k : columns[k], scale * values[k]);
}

internal sealed class DenseHessian(Matrix matrix) : Hessian([.. Enumerable.Range(0, matrix.Rows).Select(i => matrix[i, i])])
{
    public Matrix Matrix => matrix;

    public override double RowWork => 6 + (0.15 * Size);

    /// <summary>Takes over a matrix and symmetrises it, which leaves xᵀHx unchanged.</summary>
    public static DenseHessian Of(Matrix matrix)
    {
        Require.Square(matrix, "Hessian");
        matrix.Symmetrize();
        return new DenseHessian(matrix);
    }

    public override double RowDot(int row, ReadOnlySpan<double> x) => Vectors.Dot(matrix.Row(row), x);

    public override double LeftDot(int row, ReadOnlySpan<double> x) => Vectors.Dot(matrix.Row(row)[..row], x);

    public override void AddRow(int row, double scale, Span<double> destination) => Vectors.AddScaled(scale, matrix.Row(row), destination);

    public override HessianRow Left(int row) => new([], matrix.Row(row)[..row], 1);
}

/// <summary>factor · rows plus a diagonal. The factor lets a cut share its graph's storage.</summary>
internal sealed class SparseHessian(SparseRows rows, double factor, double[] diagonal) : Hessian(diagonal)
{
    public override double RowWork => 8 + (1.2 * rows.Count / Size);

    /// <summary>The symmetric part of the matrix with these entries. Repeats add up.</summary>
    public static SparseHessian Of(int size, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        if (rows.Length != values.Length || columns.Length != values.Length)
        {
            throw new InvalidProblemException("The Hessian's rows, columns and values differ in length. Give one of each for every entry.");
        }

        double[] diagonal = new double[size];
        for (int k = 0; k < values.Length; k++)
        {
            if ((uint)rows[k] >= (uint)size || (uint)columns[k] >= (uint)size || !double.IsFinite(values[k]))
            {
                throw new InvalidProblemException($"Entry {k} of the Hessian is [{rows[k]}, {columns[k]}] = {values[k]}. Give places from 0 to {size - 1} and a finite number.");
            }

            diagonal[rows[k]] += rows[k] == columns[k] ? values[k] : 0;
        }

        return new SparseHessian(SparseRows.FromEntries(size, rows, columns, values, mirror: true), 0.5, diagonal);
    }

    public override double RowDot(int row, ReadOnlySpan<double> x) => (factor * rows.RowDot(row, x)) + (Diagonal[row] * x[row]);

    public override double LeftDot(int row, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<int> columns = rows.Columns(row);
        ReadOnlySpan<double> values = rows.Values(row);
        double sum = 0;
        for (int k = 0; k < columns.Length && columns[k] < row; k++)
        {
            sum += values[k] * x[columns[k]];
        }

        return factor * sum;
    }

    public override void AddRow(int row, double scale, Span<double> destination)
    {
        rows.AddRow(row, scale * factor, destination);
        destination[row] += scale * Diagonal[row];
    }

    public override HessianRow Left(int row)
    {
        int count = ~rows.Columns(row).BinarySearch(row);
        return new(rows.Columns(row)[..count], rows.Values(row)[..count], factor);
    }
}
