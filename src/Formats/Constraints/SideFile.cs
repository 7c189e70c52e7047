namespace BiGreedy.Formats;

/// <summary>What the readers of the small files that flags name have in common.</summary>
internal static class SideFile
{
    /// <summary>A list of numbers is left to the table reader, which also takes one as NumPy prints it.</summary>
    public static bool IsJson(InputFile file) =>
        file.Extension == ".json"
        || file.Beginning is ['{', ..]
        || (file.Beginning is ['[', .. string rest] && rest.TrimStart() is ['"' or '\'' or '{' or ']', ..]);

    /// <summary>Names the file in a note, after what was taken from it. An argument needs no name.</summary>
    public static string Origin(string path, ProblemOptions options) =>
        options.ArgumentAt(path) is null ? $" from {SafeText.Quoted(Path.GetFileName(path))}" : "";

    /// <summary>All rows of a text file or sheet, as their cells.</summary>
    public static List<SampleRow> AllRows(RowReader rows)
    {
        List<SampleRow> all = [];
        while (rows.Next())
        {
            all.Add(new SampleRow(rows.Line, rows.Cells));
        }

        // R's write.table gives its row names no heading.
        bool lacksFirstHeading =
            all is [{ NumberCount: 0 } header, _, ..]
            && !header.Quoted.Contains(false)
            && all.Skip(1).All(row => row.WrittenWidth == header.WrittenWidth + 1);
        return lacksFirstHeading ? [all[0].WithEmptyFirstCell(), .. all.Skip(1)] : all;
    }
}
