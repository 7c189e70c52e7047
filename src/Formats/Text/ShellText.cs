namespace BiGreedy.Formats;

/// <summary>Words for a POSIX shell.</summary>
internal static class ShellText
{
    /// <summary>The word, quoted so that the shell takes every character as it stands.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '.' or '-' or '_')
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
