using System.Text.Json;

namespace BiGreedy.Formats;

/// <summary>
/// Reads the items that a flag lists: one name, names with commas between them, or a file. That has a name on each
/// line, or a JSON list, or is an earlier solution, whose selected items are meant.
/// </summary>
internal static class ItemList
{
    private const string Selected = "selected";

    public static int[] Read(string list, string flag, ItemNames names, ProblemOptions options)
    {
        if (options.ArgumentAt(list) is ListArgument given)
        {
            // Numbers are a mask, with one flag for each item.
            return given.Values.Written is { } listed
                ? [.. listed.Select(name => names.Find(name, () => given.Place))]
                :
                [
                    .. new ItemValues(list, "flag", names, options)
                        .Numbers()
                        .Index()
                        .Where(flag => flag.Item != 0)
                        .Select(flag => flag.Index),
                ];
        }

        if (names.Has(list) || !File.Exists(list))
        {
            return [.. Split(list, names).Select(name => names.Find(name, () => new Place($"--{flag}")))];
        }

        using var file = InputFile.Open(list);
        return [.. SideFile.IsJson(file) ? FromJson(JsonItem.Read(file), names) : FromLines(file, names)];
    }

    private static IEnumerable<int> FromJson(JsonItem root, ItemNames names)
    {
        JsonItem list = root.Kind == JsonValueKind.Object ? root.Required(root.FreeMembers(), Selected) : root;
        return list.Each().Select(item => names.Find(item.Scalar(), () => item.Place));
    }

    private static List<int> FromLines(InputFile file, ItemNames names)
    {
        var lines = new LineReader(file.OpenText(), file.Place);
        lines.Rewind(isLast: true);
        Func<string, IEnumerable<string>>? namesOn = null;
        List<int> items = [];
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            string text = line.Trim().ToString();
            if (text.Length == 0 || (Comments.IsMarked(text) && !names.Has(Cells(text)[0]) && !names.Has(text)))
            {
                continue;
            }

            bool isHeader = namesOn is null && (namesOn = Under(text, names)) is not null;
            namesOn ??= row => Split(row, names);
            items.AddRange(isHeader ? [] : namesOn(text).Select(name => names.Find(name, () => lines.Place)));
        }

        return items;
    }

    /// <summary>How to find the names in the rows under a first line. Null if that line is no header.</summary>
    private static Func<string, IEnumerable<string>>? Under(string first, ItemNames names) =>
        Cells(first) switch
        {
            // pandas and R put a row's number first, and call that column nothing.
            ["", _] => row => Cells(row).Skip(1),
            ["name", "x", Selected, ..] => row => Cells(row) is [string name, _, "true" or "TRUE", ..] ? [name] : [],
            [string word] when !names.Has(word) && (word == "x" || HeaderWords.NamesNoData(word)) => row =>
                Split(row, names),
            _ => null,
        };

    /// <summary>A name that holds a comma stands alone, or in quotes.</summary>
    private static IEnumerable<string> Split(string text, ItemNames names) =>
        names.Has(text) ? [text] : Cells(text).Where(name => name.Length > 0);

    private static string[] Cells(string text)
    {
        var cells = new Cells();
        return cells.Split(text, ',') && cells.Count > 0 ? cells.ToStrings() : [text];
    }
}
