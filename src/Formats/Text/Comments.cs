namespace BiGreedy.Formats;

/// <summary>The marks that start a comment. Names can hold them too.</summary>
internal static class Comments
{
    /// <summary>Whether a line starts like a comment. Only its shape can tell whether it is one.</summary>
    public static bool IsMarked(ReadOnlySpan<char> line)
    {
        line = line.TrimStart();
        return line is ['%', ..] or ['/', '/', ..]
            || (line is ['#', ..] && !NumberReader.StartsWithSpreadsheetError(line));
    }

    public static ReadOnlySpan<char> WithoutMark(ReadOnlySpan<char> line) => line.TrimStart().TrimStart("#%/");

    /// <summary>Drops a comment that follows " # " at the end of a row.</summary>
    public static ReadOnlySpan<char> WithoutTail(ReadOnlySpan<char> line, char delimiter)
    {
        int mark = line.LastIndexOf('#');
        if (mark <= 0 || line[mark - 1] is not (' ' or '\t') || !line[mark..].StartsWith("# "))
        {
            return line;
        }

        ReadOnlySpan<char> row = line[..mark];
        ReadOnlySpan<char> tail = line[(mark + 1)..].TrimStart();
        bool isComment =
            !row.IsWhiteSpace()
            && !tail.Contains('"')
            && (delimiter == Cells.Whitespace || !IsPartOfCell(row, tail, delimiter));
        return isComment ? row : line;
    }

    /// <summary>As in "Issue # 4 is out,1,0": a comment follows a number, or the text of a row's last cell.</summary>
    private static bool IsPartOfCell(ReadOnlySpan<char> before, ReadOnlySpan<char> tail, char delimiter)
    {
        int cellStart = before.LastIndexOf(delimiter) + 1;
        ReadOnlySpan<char> cell = before[cellStart..].Trim();
        if (!cell.IsEmpty && NumberReader.LooksNumeric(cell))
        {
            return false;
        }

        return cellStart == 0 || tail.Contains(delimiter) || tail is [>= '0' and <= '9', ..];
    }
}
