namespace BiGreedy.Formats;

/// <summary>What the keys of some values may be.</summary>
internal enum KeyKind
{
    /// <summary>The labels of a dictionary, whose order means nothing.</summary>
    Unordered,

    /// <summary>The labels of the items that the values belong to.</summary>
    Labels,

    /// <summary>Those if they all are, and otherwise perhaps the numbers of some table's rows.</summary>
    LabelsOrRows,

    /// <summary>The numbers of the data's own rows, in order, unless they happen to be labels too.</summary>
    Rows,
}

/// <summary>What stands beside each of some values to say whose it is.</summary>
internal sealed record Keys(IReadOnlyList<string> Texts, KeyKind Kind, Func<int, Place> PlaceOf)
{
    /// <summary>What a table's column of keys may be, by its heading, or by null if the table has no header.</summary>
    public static KeyKind KindUnder(string? heading, IReadOnlyList<string> keys)
    {
        bool counts = HeaderWords.CountsFromZeroOrOne(keys);
        return heading is null ? (counts ? KeyKind.LabelsOrRows : KeyKind.Labels)
            : !HeaderWords.NamesRowNumbers(heading) ? KeyKind.Labels
            : counts ? KeyKind.Rows
            : KeyKind.LabelsOrRows;
    }
}
