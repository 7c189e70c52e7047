namespace BiGreedy.Harness;

/// <summary>File names made from users' names.</summary>
internal static class FileNames
{
    /// <summary>
    /// Lower-case letters and digits with dashes between, which is safe on every system and cannot leave its folder.
    /// </summary>
    public static string Slug(string name)
    {
        string[] words = string.Concat(
                name.Take(80).Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' ')
            )
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 0 ? string.Join('-', words) : "study";
    }
}
