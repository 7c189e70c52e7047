namespace BiGreedy.Formats;

/// <summary>The values of a sparse matrix from a binary file, to be given their places.</summary>
internal sealed class SparseEntries(Place file, double rows, double columns, double[] values)
{
    /// <summary>The row or column of each value, from where each one's values start.</summary>
    public double[] Expand(double[] starts, double count)
    {
        if (starts.Length != count + 1 || starts is not [0, ..] || starts[^1] != values.Length)
        {
            throw Damaged();
        }

        double[] expanded = new double[values.Length];
        for (int k = 0; k < count; k++)
        {
            bool isInOrder = starts[k] <= starts[k + 1] && starts[k + 1] <= values.Length;
            expanded.AsSpan(isInOrder ? (int)starts[k]..(int)starts[k + 1] : throw Damaged()).Fill(k);
        }

        return expanded;
    }

    public MatrixData At(double[] rowOf, double[] columnOf)
    {
        Limits.RequireGraph(file, Math.Max(rows, columns), values.Length);
        if (!(rows >= 1 && columns >= 1) || rowOf.Length < values.Length || columnOf.Length < values.Length)
        {
            throw Damaged();
        }

        var entries = new Coordinates((int)rows, (int)columns);
        entries.Reserve(values.Length);
        for (int k = 0; k < values.Length; k++)
        {
            (int row, int column) = (Index(rowOf[k], entries.Rows), Index(columnOf[k], entries.Columns));
            double value = double.IsFinite(values[k]) ? values[k] : throw MatrixData.NotFinite(file, row, column);
            entries.Add(row, column, value, line: 0);
        }

        return new MatrixData(null, entries, file);
    }

    private int Index(double index, int count) => index >= 0 && index < count ? (int)index : throw Damaged();

    private InputException Damaged() =>
        file.Fault("The sparse matrix is empty, or its indices do not fit its shape. Save it again.");
}
