namespace BiGreedy.Formats;

/// <summary>An array, a sparse matrix or a data frame in memory, or the frame that a Parquet file holds.</summary>
internal sealed class MatrixArgument(string name, BorrowedMatrix? dense, Coordinates? sparse) : Argument(name)
{
    public IReadOnlyList<string>? RowNames { get; init; }

    /// <summary>Whether the rows' names may only number them, so that a column of names is better.</summary>
    public bool RowsAreNumbered { get; init; }

    /// <summary>Null for an array.</summary>
    public Frame? Frame { get; init; }

    /// <summary>Whether a frame's header only numbers the columns, and so names no variable.</summary>
    public bool ColumnsAreNumbered { get; init; }

    public bool IsSparse => sparse is not null;

    public int Rows => Frame?.Rows ?? dense?.Rows ?? sparse?.Rows ?? 0;

    public int Columns => Frame?.Header.Length ?? dense?.Columns ?? sparse?.Columns ?? 0;

    public override Place PlaceOf(int row) => Frame?.PlaceOf(row) ?? base.PlaceOf(row);

    /// <summary>The numbers of an array.</summary>
    public MatrixData ToData() =>
        new(null, sparse, Place)
        {
            Borrowed = dense,
            Names = RowNames,
            PlaceOf = PlaceOf,
        };

    public Table ToTable(InputFile file, Infinities infinities) =>
        Frame is null
            ? new(file, dense?.Copy() ?? ToData().ToDense(), PlaceOf) { Infinities = infinities }
            : new(file, Frame.Columns())
            {
                Header = Frame.Header,
                IsHeaderAComment = ColumnsAreNumbered,
                Infinities = infinities,
            };
}
