namespace BiGreedy.Formats;

/// <summary>The formats that can be read.</summary>
internal enum FileFormat
{
    Table,
    Vectors,
    Libsvm,
    Edges,
    Konect,
    Snap,
    Networkx,
    Dimacs,
    Adjacency,
    BoxQp,
    Qbsolv,
    Dimod,
    DimodSpin,
    BiqMac,
    Json,
    MatrixMarket,
    Npy,
    Npz,
    Mat,
    Parquet,

    /// <summary>A <see cref="MatrixArgument"/> without a header.</summary>
    Array,

    /// <summary>One with a header.</summary>
    Frame,
}

/// <summary>What a kind of problem is looking for in a file. The same numbers can be a table or a graph.</summary>
internal enum Purpose
{
    /// <summary>A table with one item in each row.</summary>
    Items,

    /// <summary>A matrix or a vector.</summary>
    Matrix,
    Graph,

    /// <summary>A whole quadratic programme.</summary>
    Programme,
}
