using System.Buffers;
using System.Text.RegularExpressions;

namespace BiGreedy.Formats;

/// <summary>Recognises what people call the columns that are not data.</summary>
internal static partial class HeaderWords
{
    private static readonly SearchValues<char> NormalLetters = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyz0123456789"
    );

    private static readonly HashSet<string> Ids = Words("id ids uid uuid guid sku isbn ean upc asin");
    private static readonly HashSet<string> RowNumbers = Words(
        "index idx level0 indexlevel0 no nr rownames rownumber rownum"
    );
    private static readonly HashSet<string> Names = Words("name names title word token");

    /// <summary>These head labels in a first column. Elsewhere they may be counts or measures.</summary>
    private static readonly HashSet<string> Items = Words("item items row product variable sample key");

    private static readonly HashSet<string> Remarks = Words("note notes comment remark remarks description url");
    private static readonly HashSet<string> Times = Words("time times timestamp unixtime ts date datetime year");
    private static readonly HashSet<string> TimeEndings = Words("timestamp date at");

    /// <summary>English that only happens to end like "userid".</summary>
    private static readonly string[] NoIdEndings =
    [
        .. Words("acid aid bid fluid grid humid hybrid kid lipid liquid mid oid rapid solid valid"),
    ];

    /// <summary>The name without case, spaces or punctuation.</summary>
    public static string Normalize(string name) =>
        name.AsSpan().ContainsAnyExcept(NormalLetters)
            ? new string(Array.FindAll(NameKey.Of(name).ToLowerInvariant().ToCharArray(), char.IsLetterOrDigit))
            : name;

    /// <summary>Such as id, movieId, user_id, SKU or Unnamed: 0.</summary>
    public static bool NamesAnId(string name) =>
        name == "#" || StartsWithPart(name, "unnamed") || StartsWithPart(name, "id") || EndsWithPart(name, Ids);

    /// <summary>Such as index or userid, which name an id only where the column holds whole numbers.</summary>
    public static bool MayNameAnId(string name)
    {
        string word = Normalize(name);
        return RowNumbers.Contains(word) || (EndsWith("id") && !Array.Exists(NoIdEndings, EndsWith));

        bool EndsWith(string ending) => word.EndsWith(ending, StringComparison.Ordinal);
    }

    /// <summary>Whether the name is that of the row's own number, not of a reference to something else.</summary>
    public static bool NamesTheRowsOwnId(string name) =>
        Normalize(name) is "id" or "edgeid" or "linkid" || NamesRowNumbers(name);

    /// <summary>Whether it heads a column that a program added, such as pandas' index.</summary>
    public static bool NamesRowNumbers(string name) =>
        Normalize(name) is var word && (word is "" || RowNumbers.Contains(word) || StartsWithPart(name, "unnamed"));

    public static bool NamesNames(string name) => EndsWithPart(name, Names);

    /// <summary>Whether a first column of this name holds row labels, even if they are numbers.</summary>
    public static bool NamesRowLabels(string name) =>
        Normalize(name) is var word
        && (word is "" || Names.Contains(word) || Items.Contains(word) || RowNumbers.Contains(word) || NamesAnId(name));

    public static bool NamesRemarks(string name) => Remarks.Contains(Normalize(name));

    public static bool NamesTimes(string name) => Times.Contains(Normalize(name)) || EndsWithPart(name, TimeEndings);

    /// <summary>Whether people are known to head a column that holds no data so.</summary>
    public static bool NamesNoData(string name) =>
        NamesRowLabels(name) || MayNameAnId(name) || NamesNames(name) || NamesRemarks(name);

    /// <summary>Whether the cells are start, start + 1, and so on.</summary>
    public static bool Counts(IEnumerable<string> cells, int start) =>
        cells.Select((cell, k) => cell == $"{start + k}").All(matches => matches);

    public static bool CountsFromZeroOrOne(IEnumerable<string> cells) => Counts(cells, 0) || Counts(cells, 1);

    /// <summary>Whether names only count, as 0, 1, 2 or R's V1, V2, V3 or polars' column_0, column_1 do.</summary>
    public static bool OnlyCount(IReadOnlyList<string> names) =>
        names is [[.. string stem, '0' or '1'], ..]
        && stem is not [.., >= '0' and <= '9']
        && names.All(name => name.StartsWith(stem, StringComparison.Ordinal))
        && CountsFromZeroOrOne(names.Select(name => name[stem.Length..]));

    private static HashSet<string> Words(string words) => [.. words.Split(' ')];

    // A header may have many thousands of names, and the first test of each of these spares most the splitting.
    private static bool StartsWithPart(string name, string word) =>
        name.Contains(word, StringComparison.OrdinalIgnoreCase) && Parts(name) is [string first, ..] && first == word;

    private static bool EndsWithPart(string name, HashSet<string> words) =>
        name is not [.., >= '0' and <= '9']
        && (words.Contains(Normalize(name)) || (Parts(name) is [.., string last] && words.Contains(last)));

    /// <summary>The words of "user_id" or "movieID", in lower case.</summary>
    private static string[] Parts(string name) =>
        [.. Part().Matches(name).Select(part => part.Value.ToLowerInvariant())];

    [GeneratedRegex(@"\p{Lu}+s?(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+")]
    private static partial Regex Part();
}
