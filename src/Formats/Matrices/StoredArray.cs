namespace BiGreedy.Formats;

/// <summary>One of the arrays of an .npz or .mat file, which is not read until it is wanted.</summary>
internal sealed record StoredArray(string Name, double Rows, double Columns, Func<MatrixData> Read)
{
    /// <summary>Reads its cells, if they are text.</summary>
    public Func<List<string>>? ReadTexts { get; init; }

    /// <summary>Whether it holds numbers at all, be they complex.</summary>
    public bool IsNumeric { get; init; } = true;

    public bool IsMatrix => IsNumeric && Rows > 1 && Columns > 1;

    /// <summary>The array that is named, or else the only one that fits, or else the only one.</summary>
    public static StoredArray Choose(
        IReadOnlyList<StoredArray> all,
        string? name,
        Func<StoredArray, bool> fits,
        Place file,
        string remedy
    )
    {
        if (all.Count == 0)
        {
            throw file.Fault("The file holds no array. Save a matrix in it.");
        }

        if (name is not null)
        {
            return Named(all, name)
                ?? throw file.Fault(
                    $"There is no array {SafeText.Quoted(name)}. "
                        + $"{Suggestion.For(name, all.Select(array => array.Name))}"
                );
        }

        IEnumerable<string> listed = all.Select(array =>
            InvariantText.Invariant($"{SafeText.Quoted(array.Name)} ({array.Rows} by {array.Columns})")
        );
        return (all.Count == 1 ? all : [.. all.Where(fits)]) is [StoredArray only]
            ? only
            : throw file.Fault($"The file holds the arrays {SafeText.List(listed, most: 10)}. {remedy}");
    }

    public static StoredArray? Named(IReadOnlyList<StoredArray> all, string name) =>
        all.FirstOrDefault(array => NameKey.Of(array.Name) == NameKey.Of(name));

    public bool IsVectorOf(int length) => Math.Min(Rows, Columns) == 1 && Math.Max(Rows, Columns) == length;
}
