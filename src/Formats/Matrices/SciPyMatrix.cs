namespace BiGreedy.Formats;

/// <summary>Puts together a matrix that scipy.sparse.save_npz has stored in parts.</summary>
/// <param name="file">The archive.</param>
/// <param name="layout">csr, csc or coo.</param>
/// <param name="part">Reads one of its arrays.</param>
internal sealed class SciPyMatrix(Place file, string layout, Func<string, double[]> part)
{
    public StoredArray Stored() =>
        part("shape") is [double rows, double columns]
            ? new StoredArray("matrix", rows, columns, () => Read(rows, columns))
            : throw file.Fault("The sparse array does not have two dimensions. Save a matrix.");

    private MatrixData Read(double rows, double columns)
    {
        if (layout is not ("csr" or "csc" or "coo"))
        {
            throw file.Fault($"The sparse matrix is stored as {SafeText.Quoted(layout)}. Save matrix.tocsr().");
        }

        var entries = new SparseEntries(file, rows, columns, part("data"));
        return layout switch
        {
            "csr" => entries.At(entries.Expand(part("indptr"), rows), part("indices")),
            "csc" => entries.At(part("indices"), entries.Expand(part("indptr"), columns)),
            _ => entries.At(part("row"), part("col")),
        };
    }
}
