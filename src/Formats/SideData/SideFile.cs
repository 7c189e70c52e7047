namespace BiGreedy.Formats;

/// <summary>What the readers of the small files that flags name have in common.</summary>
internal static class SideFile
{
    /// <summary>A list of numbers is left to the table reader, which also takes one as NumPy prints it.</summary>
    public static bool IsJson(InputFile file) =>
        file.Extension == ".json"
        || file.Beginning is ['{', ..]
        || (
            file.Beginning is ['[', .. string rest] && rest.TrimStart() is ['"' or '\'' or '{' or ']' or 't' or 'f', ..]
        );

    /// <summary>Names the file in a note, after what was taken from it. An argument needs no name.</summary>
    public static string Origin(string path, ProblemOptions options) =>
        options.ArgumentAt(path) is null ? $" from {SafeText.Quoted(Path.GetFileName(path))}" : "";

    /// <summary>A cell that says yes or no, in the words of any program; null for any other.</summary>
    public static bool? FlagIn(string cell) =>
        cell.ToLowerInvariant() switch
        {
            "true" or "yes" or "1" or "1.0" or "1,0" => true,
            "false" or "no" or "0" or "0.0" or "0,0" => false,
            _ => null,
        };
}
