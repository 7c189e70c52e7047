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

    /// <summary>The number of cells with the empty ones at the end.</summary>
    public int WrittenCount { get; private set; }

    /// <summary>A cell, which is empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index < Count ? text.AsSpan(spans[index].Start, spans[index].Length) : default;

    public static string Quote(string cell) => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public bool IsQuoted(int index) => spans[index].IsQuoted;

    public string[] ToStrings() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    /// <summary>
    /// Splits a line. Returns false if it ends inside quotes. Between spaces, a quote that is not closed is a letter.
    /// </summary>
    public bool Split(ReadOnlySpan<char> line, char delimiter)
    {
        Begin(line);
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
                if (delimiter != Whitespace)
                {
                    return false;
                }

                line[first..].CopyTo(text.AsSpan(first));
                (at, stop, isQuoted) = (first, first, false);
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

        WrittenCount = Count + (delimiter != Whitespace && line.EndsWith(delimiter) ? 1 : 0);
        while (Count > 0 && spans[Count - 1].Length == 0)
        {
            Count--;
        }

        return true;
    }

    /// <summary>Splits a line at single spaces, and gives no other character a meaning.</summary>
    public void SplitPlainly(ReadOnlySpan<char> line)
    {
        line = line.TrimEnd(' ');
        Begin(line);
        foreach (Range cell in line.Split(' '))
        {
            (int start, int length) = cell.GetOffsetAndLength(line.Length);
            Add(start, length, isQuoted: false);
        }

        WrittenCount = Count;
    }

    /// <summary>Makes one cell of the first few, after <see cref="SplitPlainly"/>.</summary>
    public void JoinFirst(int count)
    {
        spans[0].Length = spans[count - 1].Start + spans[count - 1].Length;
        Array.Copy(spans, count, spans, 1, Count - count);
        WrittenCount = Count -= count - 1;
    }

    /// <summary>Drops the first few cells if they are empty.</summary>
    public void DropMargin(int count)
    {
        if (count > 0 && count < Count && spans.Take(count).All(span => span.Length == 0))
        {
            Array.Copy(spans, count, spans, 0, Count - count);
            (Count, WrittenCount) = (Count - count, WrittenCount - count);
        }
    }

    private static bool IsBlank(char letter) => letter is ' ' or '\t' or '\u00A0';

    private void Begin(ReadOnlySpan<char> line)
    {
        if (text.Length < line.Length)
        {
            text = new char[2 * line.Length];
        }

        line.CopyTo(text);
        Count = 0;
    }

    /// <summary>
    /// Copies a quoted cell's content over its own place, and returns where that ends; −1 if it is never closed.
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
