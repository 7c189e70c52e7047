namespace BiGreedy.Formats;

/// <summary>What a header may call the column of one role. The exact name beats a synonym.</summary>
/// <param name="exact">The role's own name.</param>
/// <param name="synonyms">Other names, with spaces between them.</param>
/// <param name="mayEndInId">Whether "source_id" counts as "source".</param>
internal sealed class ColumnWords(string exact, string synonyms, bool mayEndInId = false)
{
    private readonly string exactWord = HeaderWords.Normalize(exact);
    private readonly string[] others = synonyms.Split(' ');

    public static ColumnWords Source { get; } =
        new("source", "src from fromnode tail origin start u i node1 nodea id1 v1 user1 row", mayEndInId: true);

    public static ColumnWords Target { get; } =
        new("target", "dst dest destination tgt to tonode head end v j node2 nodeb id2 v2 user2 col", mayEndInId: true);

    public static ColumnWords Weight { get; } =
        new("weight", "weights w value strength trust trustvalue rating cost count capacity");

    public static ColumnWords Class { get; } = new("label", "labels class target y outcome response");

    public static ColumnWords Client { get; } =
        new("client", "customer demand demandpoint origin source src from row i level0 index var1", mayEndInId: true);

    public static ColumnWords Site { get; } =
        new(
            "site",
            "facility depot warehouse candidate destination dest dst target to col j level1 variable var2",
            mayEndInId: true
        );

    public string Exact => exact;

    public bool IsExact(string? name) => name is not null && Stems(name).Contains(exactWord);

    public bool Matches(string? name) =>
        name is not null && Array.Exists(Stems(name), stem => stem == exactWord || others.Contains(stem));

    /// <summary>The earlier a synonym is listed, the more it counts.</summary>
    public int Rank(string? name) => Array.IndexOf(others, HeaderWords.Normalize(name ?? ""));

    /// <summary>The first column with the exact name, or failing that all with a synonym.</summary>
    public List<Column> BestOf(IEnumerable<Column> columns)
    {
        List<Column> matching = [.. columns.Where(column => Matches(column.Name))];
        return matching.Find(column => IsExact(column.Name)) is { } first ? [first] : matching;
    }

    private string[] Stems(string name)
    {
        string word = HeaderWords.Normalize(name);
        return mayEndInId && word.EndsWith("id", StringComparison.Ordinal) ? [word, word[..^2]] : [word];
    }
}
