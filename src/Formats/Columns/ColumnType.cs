namespace BiGreedy.Formats;

/// <summary>What a column of a frame or of Parquet holds.</summary>
internal enum ColumnType
{
    Numbers,

    /// <summary>Also dates and categories.</summary>
    Text,

    /// <summary>A list of numbers in each cell, such as an embedding.</summary>
    Vectors,

    /// <summary>Anything else, such as bytes or structures. It can only be set aside.</summary>
    Other,
}
