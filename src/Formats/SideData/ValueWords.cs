namespace BiGreedy.Formats;

internal enum ValueKind
{
    Number,

    /// <summary>Text that several items share, such as a group. An item may have none.</summary>
    Category,

    /// <summary>Text of each item's own, which may hold anything.</summary>
    Name,
}

/// <summary>What the values of a side file are, and what they are called.</summary>
/// <param name="Word">One of them, in messages and in a header.</param>
/// <param name="Flag">The flag that names the file, which may also head them.</param>
/// <param name="Type">What they are.</param>
internal sealed record ValueWords(string Word, string Flag, ValueKind Type = ValueKind.Number)
{
    public bool Heads(string cell)
    {
        static string Singular(string word) => HeaderWords.Normalize(word).TrimEnd('s');
        return Array.Exists([Word, Word.Split(' ')[^1], Flag], known => Singular(known) == Singular(cell));
    }
}
