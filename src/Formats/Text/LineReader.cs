namespace BiGreedy.Formats;

/// <summary>
/// Reads lines with any line end, without a string for each. It can go back once, so that the first lines can be
/// studied.
/// </summary>
internal sealed class LineReader(TextReader text, Place file)
{
    private char[] buffer = new char[1 << 16];
    private int start;
    private int end;
    private int lineStart;
    private bool isAtEnd;
    private bool keepsAll = true;

    /// <summary>The longest buffer. A line may fill half of it.</summary>
    public int MaxLength { get; init; } = Limits.MaxLineLength;

    /// <summary>The number of the line last read.</summary>
    public int Number { get; private set; }

    /// <summary>The characters consumed since the start, while the reader can still go back.</summary>
    public int Consumed => start;

    public Place Place => file.At(Number);

    /// <summary>Returns to the first line. After the last return, lines that have been read are let go.</summary>
    public void Rewind(bool isLast) => (start, Number, keepsAll) = (0, 0, !isLast);

    /// <summary>Reads the next line, which is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        lineStart = start;
        return TryExtend(out line);
    }

    /// <summary>Gives the last line together with the next, for a quoted cell that holds a line break.</summary>
    public bool TryExtend(out ReadOnlySpan<char> line)
    {
        int length;
        while (
            ((length = buffer.AsSpan(start, end - start).IndexOfAny('\r', '\n')) < 0 || start + length == end - 1)
            && !isAtEnd
        )
        {
            Fill();
        }

        if (start == end)
        {
            line = default;
            return false;
        }

        int stop = length < 0 ? end : start + length;
        line = buffer.AsSpan(lineStart, stop - lineStart);
        start = Math.Min(end, stop + (buffer.AsSpan(stop, end - stop).StartsWith("\r\n") ? 2 : 1));
        Number++;

        // A byte-order mark, also where files were joined, and the end-of-file mark of old Windows tools.
        if (!line.IsEmpty && (line[0] == '\uFEFF' || line[^1] <= '\u001A'))
        {
            line = line.TrimStart('\uFEFF').TrimEnd("\u001A\0");
        }

        return true;
    }

    /// <summary>
    /// The coming whole lines, of about so many characters, for a faster reader of plain ones. It reports with
    /// <see cref="Skip"/> how many it took.
    /// </summary>
    public ReadOnlyMemory<char> Peek(int characters)
    {
        lineStart = start;
        if (end - start < characters / 2 && !isAtEnd && !keepsAll)
        {
            Array.Resize(ref buffer, Math.Max(buffer.Length, characters));
            Fill();
        }

        return buffer.AsMemory(start, buffer.AsSpan(start, Math.Min(characters, end - start)).LastIndexOf('\n') + 1);
    }

    public void Skip(int characters, int lines) => (start, Number) = (start + characters, Number + lines);

    private void Fill()
    {
        if (!keepsAll && lineStart > 0)
        {
            buffer.AsSpan(lineStart, end - lineStart).CopyTo(buffer);
            (start, end, lineStart) = (start - lineStart, end - lineStart, 0);
        }

        if (end > buffer.Length / 2)
        {
            if (buffer.Length >= MaxLength)
            {
                throw file.At(Number + 1)
                    .Fault($"A line is longer than the limit of {MaxLength / 2} characters. Put one row on each line.");
            }

            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        int read = text.ReadBlock(buffer.AsSpan(end));
        isAtEnd = end + read < buffer.Length;
        end += read;
    }
}
