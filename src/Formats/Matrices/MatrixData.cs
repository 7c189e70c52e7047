namespace BiGreedy.Formats;

/// <summary>
/// A matrix as read from any format, dense or sparse, with its rows' names and a way back to each entry's place.
/// </summary>
internal sealed class MatrixData(Matrix? dense, Coordinates? sparse, Place file)
{
    public Coordinates? Sparse => sparse;

    public int Rows => dense?.Rows ?? sparse?.Rows ?? 0;

    public int Columns => dense?.Columns ?? sparse?.Columns ?? 0;

    public IReadOnlyList<string>? Names { get; init; }

    public Func<int, int, Place> PlaceOf { get; init; } = (row, column) => file.At(sparse?.LineOf(row, column) ?? 0);

    public Matrix ToDense()
    {
        if (dense is not null || sparse is null)
        {
            return dense ?? new Matrix(0, 0);
        }

        Limits.RequireCells(file.At(1), Rows, Columns);
        var matrix = new Matrix(Rows, Columns);
        sparse.Unfolded();
        for (int k = 0; k < sparse.Values.Count; k++)
        {
            matrix[sparse.RowOf[k], sparse.ColumnOf[k]] += sparse.Values[k];
        }

        return matrix;
    }
}
