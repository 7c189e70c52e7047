using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace BiGreedy;

/// <summary>
/// A matrix in whichever form you hold it. You never name this type: rectangular and jagged arrays, lists of rows and
/// MathNet matrices, of doubles or floats, convert to it. It is copied when an objective is made.
/// </summary>
public sealed class MatrixInput
{
    private readonly int rows;
    private readonly Func<int, IEnumerable<double>?> row;

    private MatrixInput(int rows, Func<int, IEnumerable<double>?> row) => (this.rows, this.row) = (rows, row);

    /// <summary>Takes a rectangular array.</summary>
    public static implicit operator MatrixInput(double[,] matrix) =>
        Of(Given(matrix).GetLength(0), matrix.GetLength(1), (i, j) => matrix[i, j]);

    /// <summary>Takes a rectangular array of floats.</summary>
    public static implicit operator MatrixInput(float[,] matrix) =>
        Of(Given(matrix).GetLength(0), matrix.GetLength(1), (i, j) => matrix[i, j]);

    /// <summary>Takes an array of rows.</summary>
    public static implicit operator MatrixInput(double[][] matrix) => new(Given(matrix).Length, i => matrix[i]);

    /// <summary>Takes an array of rows of floats, such as embeddings.</summary>
    public static implicit operator MatrixInput(float[][] matrix) => new(Given(matrix).Length, i => Widened(matrix[i]));

    /// <summary>Takes a list of rows.</summary>
    public static implicit operator MatrixInput(List<double[]> matrix) => new(Given(matrix).Count, i => matrix[i]);

    /// <summary>Takes a list of rows of floats, such as embeddings.</summary>
    public static implicit operator MatrixInput(List<float[]> matrix) =>
        new(Given(matrix).Count, i => Widened(matrix[i]));

    /// <summary>Takes embeddings as .NET's AI libraries return them.</summary>
    public static implicit operator MatrixInput(ReadOnlyMemory<float>[] matrix) =>
        new(Given(matrix).Length, i => Widened(matrix[i].ToArray()));

    /// <summary>Takes a MathNet matrix.</summary>
    public static implicit operator MatrixInput(Matrix<double> matrix) =>
        Of(Given(matrix).RowCount, matrix.ColumnCount, matrix.At);

    /// <summary>Takes a MathNet matrix of floats.</summary>
    public static implicit operator MatrixInput(Matrix<float> matrix) =>
        Of(Given(matrix).RowCount, matrix.ColumnCount, (i, j) => matrix.At(i, j));

    internal static Matrix Copy(MatrixInput matrix, [CallerArgumentExpression(nameof(matrix))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        var copy = new Matrix(matrix.rows, matrix.rows == 0 ? 0 : matrix.Row(0, name).Length);
        for (int i = 0; i < copy.Rows; i++)
        {
            double[] entries = matrix.Row(i, name);
            if (entries.Length != copy.Columns)
            {
                throw new InvalidProblemException(
                    $"Row {i} of the {name} has {entries.Length} entries where row 0 has {copy.Columns}. "
                        + $"Give rows of one length."
                );
            }

            entries.CopyTo(copy.Row(i));
        }

        return copy;
    }

    private static MatrixInput Of(int rows, int columns, Func<int, int, double> entry) =>
        new(rows, i => Enumerable.Range(0, columns).Select(j => entry(i, j)));

    private static T Given<T>(T? matrix) => matrix ?? throw new ArgumentNullException(nameof(matrix));

    private static IEnumerable<double>? Widened(float[]? entries) => entries?.Select(entry => (double)entry);

    private double[] Row(int i, string? name) =>
        [.. row(i) ?? throw new ArgumentNullException(name, $"Row {i} is null.")];
}
