namespace BiGreedy.Formats;

/// <summary>Recognises what people call their columns.</summary>
internal static class HeaderWords
{
    private static readonly string[] LabelWords =
    [
        "",
        "unnamed0",
        "id",
        "index",
        "idx",
        "name",
        "names",
        "item",
        "items",
        "itemid",
        "row",
        "rownames",
        "product",
        "sku",
        "variable",
        "sample",
        "sampleid",
        "key",
    ];

    public static string Normalize(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>Whether a first column of this name holds row labels, even if they are numbers.</summary>
    public static bool NamesRowLabels(string name) => LabelWords.Contains(Normalize(name));

    /// <summary>Whether the cells are start, start + 1, and so on.</summary>
    public static bool Counts(IEnumerable<string> cells, int start) =>
        cells.Select((cell, k) => cell == $"{start + k}").All(matches => matches);

    public static bool CountsFromZeroOrOne(IEnumerable<string> cells) => Counts(cells, 0) || Counts(cells, 1);
}
