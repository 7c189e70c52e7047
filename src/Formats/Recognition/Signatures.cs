using System.Text.RegularExpressions;
using static BiGreedy.Formats.ForeignFormats;

namespace BiGreedy.Formats;

/// <summary>The bytes and words by which formats that cannot be read give themselves away.</summary>
internal static partial class Signatures
{
    private const int TarMagicOffset = 257;

    /// <summary>What a file's first bytes show, before any line is read.</summary>
    public static ForeignFormat? OfBytes(InputFile file)
    {
        ReadOnlySpan<byte> head = file.Head;
        return head switch
        {
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => Hdf5,
            [0x80, >= 2 and <= 5, ..] => Pickle,
            [0xD0, 0xCF, 0x11, 0xE0, ..] => OtherWorkbook,
            [0xFD, (byte)'7', (byte)'z', ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] => Packed,
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, 0x59, ..] => Packed,
            _ when head.StartsWith("<stata_dta>"u8) => Stata,
            _ when file.IsBinary => OfBinary(file),
            _ when CountsOfVectors().IsMatch(file.Beginning) && HasControlBytes(head.TrimEnd("\u001A\0"u8)) =>
                file.IsWide ? null : BinaryVectors,
            _ => OfMarkup(file.Beginning),
        };
    }

    public static ForeignFormat OfZip(Zip zip) =>
        zip.Holds("data.pkl") ? Torch
        : zip.Holds("content.xml") || zip.Holds("workbook.bin") ? OtherWorkbook
        : Packed;

    public static bool IsJson(InputFile file) => JsonOpening().IsMatch(file.Beginning);

    /// <summary>Which graph a JSON file holds, by its first keys; null for any other JSON.</summary>
    public static ForeignFormat? OfJson(InputFile file)
    {
        bool HasKey(string key) => Regex.IsMatch(file.Beginning, $"\"{key}\"\\s*:", RegexOptions.IgnoreCase);
        return HasKey("hessian") ? null
            : HasKey("elements") ? Cytoscape
            : HasKey("adjacency") ? AdjacencyJson
            : HasKey("nodes") || HasKey("links") || HasKey("multigraph") ? NodeLink
            : null;
    }

    /// <summary>What a text's first lines show.</summary>
    public static ForeignFormat? OfLines(TextStart start)
    {
        string text = string.Join('\n', start.Plain.Select(line => SafeText.Excerpt(line, 200)));
        return GmlOpening().IsMatch(text) ? (text.Contains("label ", StringComparison.Ordinal) ? Gml : GmlWithoutLabels)
            : DotOpening().IsMatch(text) ? Dot
            : PajekOpening().IsMatch(text) ? Pajek
            : OtherGraphOpening().IsMatch(text) ? OtherGraph
            : LpOpening().IsMatch(text) ? Lp
            : MpsOpening().IsMatch(text) ? Mps
            : QplibOpening().IsMatch(text) ? Qplib
            : OfQubo(start) is not null ? Qubo
            : TypesetLine().IsMatch(text) ? Typeset
            : text.StartsWith("@relation", StringComparison.OrdinalIgnoreCase) ? Arff
            : IsMoreThanAMatrixFromOctave(start.Marked) ? OctaveText
            : null;
    }

    /// <summary>The dialect of a QUBO that has a header.</summary>
    public static FileFormat? OfQubo(TextStart start) =>
        start.Plain.Any(QuboLine().IsMatch) ? FileFormat.Qbsolv
        : start.Marked.Any(QuboLine().IsMatch) ? FileFormat.Dimod
        : null;

    /// <summary>These are one word in printable letters, which says nothing unless a graph is looked for.</summary>
    public static ForeignFormat? OfPackedGraph(TextStart start) =>
        start.Plain is [string first, ..] && start.Plain.All(Graph6Line().IsMatch)
            ? (first[0] == ':' || first.StartsWith(">>s", StringComparison.Ordinal) ? Sparse6 : Graph6)
            : null;

    private static ForeignFormat OfBinary(InputFile file)
    {
        ReadOnlySpan<byte> head = file.Head;
        return head.StartsWith("MATLAB "u8) ? OtherMat
            : head.StartsWith("ARROW1"u8) || head.StartsWith("FEA1"u8) ? Feather
            : head.StartsWith("ORC"u8) ? Orc
            : head.StartsWith("SQLite format"u8) ? Sqlite
            : head.StartsWith("X\n\0"u8) || head.StartsWith("RDX"u8) ? RData
            : head is [>= 113 and <= 115, 1 or 2, 1, 0, ..] ? Stata
            : head[Math.Min(head.Length, TarMagicOffset)..].StartsWith("ustar"u8) ? Packed
            : CountsOfVectors().IsMatch(file.Beginning) ? BinaryVectors
            : WithExtension(file.Extension) ?? Binary;
    }

    private static ForeignFormat? OfMarkup(string text) =>
        !MarkupOpening().IsMatch(text) ? null
        : text.Contains("<graphml", StringComparison.Ordinal) ? GraphMl
        : text.Contains("<gexf", StringComparison.Ordinal) ? Gexf
        : HtmlTag().IsMatch(text) ? Html
        : Xml;

    private static bool HasControlBytes(ReadOnlySpan<byte> head) =>
        head.ContainsAnyInRange((byte)0, (byte)8) || head.ContainsAnyInRange((byte)14, (byte)25);

    private static bool IsMoreThanAMatrixFromOctave(string[] comments) =>
        comments.Any(line => line.StartsWith("# name: ", StringComparison.Ordinal))
        && comments.Where(line => line.StartsWith("# type: ", StringComparison.Ordinal)).ToArray()
            is [_, _, ..]
                or ["# type: sparse matrix" or "# type: diagonal matrix"];

    [GeneratedRegex(@"^\d+ \d+\n")]
    private static partial Regex CountsOfVectors();

    [GeneratedRegex("""^(\{\s*["}/]|\[[\s\[]*["{])""")]
    private static partial Regex JsonOpening();

    [GeneratedRegex(
        @"^<(\?xml|!doctype|!--|graphml|gexf|html[\s>]|table[\s>]|style[\s>]|data>\s*<)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MarkupOpening();

    [GeneratedRegex(@"<(html|table|style)[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex HtmlTag();

    [GeneratedRegex(@"^((Creator|Version)\b.*\n)*graph\s*\[")]
    private static partial Regex GmlOpening();

    [GeneratedRegex(@"^(strict\s+)?(di)?graph\s*(""[^""]*""|\w+)?\s*\{", RegexOptions.IgnoreCase)]
    private static partial Regex DotOpening();

    [GeneratedRegex(@"^\*(vertices|network)\b", RegexOptions.IgnoreCase)]
    private static partial Regex PajekOpening();

    [GeneratedRegex(@"^(LEDA\.GRAPH|nodedef>|dl\b\W*n\s*=|╙──|╟──|\+-- )", RegexOptions.IgnoreCase)]
    private static partial Regex OtherGraphOpening();

    [GeneratedRegex(@"^(>>(graph|sparse)6<<)?:?[?-~]+$")]
    private static partial Regex Graph6Line();

    /// <summary>The sense and then an objective: a table with a column "max" has only numbers below it.</summary>
    [GeneratedRegex(
        @"^((\\|/\*).*\n)*(max|min)(imi[sz]e|imum)?(\s*:|\s+\w+\s*:|\n[^,;\t\n]*[a-df-z\[][^,;\t\n]*\n(.*\n)*"
            + @"(subject to|st|s\.t\.|bounds|end)(\n|$))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LpOpening();

    [GeneratedRegex(@"^(\*.*\n)*(NAME\b.*\n)?(OBJSENSE\b.*\n((MAX|MIN)\w*\n)?)?ROWS\n[NELG]\s")]
    private static partial Regex MpsOpening();

    [GeneratedRegex(@"^(!.*\n)*.*\n[LDCQ][CBMIG][NBLDCQ]\b.*\n(min|max)imi[sz]e", RegexOptions.IgnoreCase)]
    private static partial Regex QplibOpening();

    [GeneratedRegex(@"^(p\s+qubo\b|#\s*vartype\s*[=:])", RegexOptions.IgnoreCase)]
    private static partial Regex QuboLine();

    [GeneratedRegex(@"^(\\(begin|documentclass)[{\[]|\|?\s*:?-{2,}:?\s*\|)", RegexOptions.Multiline)]
    private static partial Regex TypesetLine();
}
