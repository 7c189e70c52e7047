namespace BiGreedy.Formats;

/// <summary>
/// The cells of one row, unquoted and trimmed, without the empty ones at its end. One object is reused for every row.
/// </summary>
internal sealed class Cells
{
    /// <summary>As a delimiter, stands for any run of spaces and tabs.</summary>
    public const char Whitespace = ' ';

    private (int Start, int Length, bool IsQuoted)[] spans = new (int, int, bool)[16];
    private char[] text = [];

    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int index] => text.AsSpan(spans[index].Start, spans[index].Length);

    public bool IsQuoted(int index) => spans[index].IsQuoted;

    public string[] ToStrings() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    /// <summary>Splits a line. Returns false if it ends inside quotes.</summary>
    public bool Split(ReadOnlySpan<char> line, char delimiter)
    {
        if (text.Length < line.Length)
        {
            text = new char[2 * line.Length];
        }

        line.CopyTo(text);
        Count = 0;
        for (int at = 0; at < line.Length; at++)
        {
            while (at < line.Length && IsBlank(line[at]) && (delimiter == Whitespace || line[at] != delimiter))
            {
                at++;
            }

            int first = at;
            bool isQuoted = at < line.Length && line[at] == '"';
            int stop = isQuoted ? Unquote(line, ref at) : at;
            if (stop < 0)
            {
                return false;
            }

            int length = delimiter == Whitespace ? line[at..].IndexOfAny(' ', '\t') : line[at..].IndexOf(delimiter);
            ReadOnlySpan<char> rest = (length < 0 ? line[at..] : line.Slice(at, length)).TrimEnd();
            if (isQuoted)
            {
                rest.CopyTo(text.AsSpan(stop));
            }

            Add(first, stop - first + rest.Length, isQuoted);
            at = length < 0 ? line.Length : at + length;
        }

        while (Count > 0 && spans[Count - 1].Length == 0)
        {
            Count--;
        }

        return true;
    }

    private static bool IsBlank(char letter) => letter is ' ' or '\t' or '\u00A0';

    /// <summary>
    /// Copies a quoted cell's content over its own place, and returns where that ends; −1 if the quote is never closed.
    /// </summary>
    private int Unquote(ReadOnlySpan<char> line, ref int at)
    {
        int written = at;
        for (at++; at < line.Length; at++)
        {
            if (line[at] == '"' && (++at == line.Length || line[at] != '"'))
            {
                return written;
            }

            text[written++] = line[at];
        }

        return -1;
    }

    private void Add(int start, int length, bool isQuoted)
    {
        if (Count == spans.Length)
        {
            Array.Resize(ref spans, 2 * Count);
        }

        spans[Count++] = (start, length, isQuoted);
    }
}
