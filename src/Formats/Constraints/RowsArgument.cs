namespace BiGreedy.Formats;

/// <summary>Linear constraints in memory: lower ≤ Ax ≤ upper.</summary>
internal sealed class RowsArgument(MatrixArgument coefficients, double[] lower, double[] upper)
    : Argument(coefficients.Name)
{
    public List<LinearRow> Read(ItemNames names)
    {
        if (coefficients.Columns != names.Count)
        {
            throw Place.Fault(
                $"The matrix has {SafeText.Count(coefficients.Columns, "column")} for "
                    + $"{SafeText.Count(names.Count, "variable")}. Give one for each."
            );
        }

        SortedDictionary<int, double>[] rows =
        [
            .. Enumerable.Range(0, coefficients.Rows).Select(_ => new SortedDictionary<int, double>()),
        ];
        MatrixData data = coefficients.ToData();
        Coordinates entries = data.ToEntries();
        for (int k = 0; k < entries.Values.Count; k++)
        {
            SortedDictionary<int, double> row = rows[entries.RowOf[k]];
            row[entries.ColumnOf[k]] = row.GetValueOrDefault(entries.ColumnOf[k]) + entries.Values[k];
        }

        return
        [
            .. rows.Select(
                (row, k) => ConstraintJson.Checked("", row, new Interval(lower[k], upper[k]), () => PlaceOf(k))
            ),
        ];
    }
}
