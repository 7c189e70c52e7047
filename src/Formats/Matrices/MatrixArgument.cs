namespace BiGreedy.Formats;

/// <summary>An array, a sparse matrix or a data frame in memory.</summary>
internal sealed class MatrixArgument(string name, BorrowedMatrix? dense, Coordinates? sparse) : Argument(name)
{
    public IReadOnlyList<string>? RowNames { get; init; }

    /// <summary>Whether the rows' names may only number them, so that a column of names is better.</summary>
    public bool RowsAreNumbered { get; init; }

    /// <summary>A data frame's columns; null for an array.</summary>
    public string[]? Header { get; init; }

    /// <summary>Whether the header only numbers the columns, and so names no variable.</summary>
    public bool ColumnsAreNumbered { get; init; }

    /// <summary>The columns that hold text, by their places. Their entries among the numbers mean nothing.</summary>
    public IReadOnlyDictionary<int, List<string>>? TextColumns { get; init; }

    public bool IsFrame => Header is not null;

    public int Rows => dense?.Rows ?? sparse?.Rows ?? 0;

    public int Columns => dense?.Columns ?? sparse?.Columns ?? 0;

    public MatrixData ToData() =>
        new(null, sparse, Place)
        {
            Borrowed = dense,
            Names = RowNames,
            PlaceOf = PlaceOf,
        };

    public Table ToTable(InputFile file, Infinities infinities) =>
        new(file, dense?.Copy() ?? ToData().ToDense(), PlaceOf, TextColumns)
        {
            Header = Header,
            IsHeaderAComment = ColumnsAreNumbered,
            Infinities = infinities,
        };
}
