namespace BiGreedy.Formats;

/// <summary>Works out which character separates a file's cells.</summary>
internal static class Dialect
{
    public static char FindDelimiter(List<string> lines, char? decimalMark)
    {
        List<string> body = SampleRow.Body(lines);
        if (Separates(body, ';'))
        {
            return ';';
        }

        if (Separates(body, '\t'))
        {
            return Split(body, '\t').SelectMany(row => row).Any(HoldsSeveralNumbers) ? Cells.Whitespace : '\t';
        }

        if (
            Separates(body, ',')
            && !(decimalMark is null or ',' && CommasAreDecimal(body, needsSpaces: decimalMark is null))
        )
        {
            return ',';
        }

        // One column, with a separator after each cell.
        return Separates(body, '|') ? '|'
            : body.TrueForAll(line => line.TrimEnd().EndsWith(',') && !line.AsSpan().Trim().ContainsAny(' ', '\t'))
                ? ','
            : Cells.Whitespace;
    }

    private static IEnumerable<string[]> Split(List<string> lines, char delimiter)
    {
        var cells = new Cells();
        return lines.Where(line => cells.Split(line, delimiter)).Select(_ => cells.ToStrings());
    }

    /// <summary>Whether it divides most of the lines that anything divides, outside quoted cells.</summary>
    private static bool Separates(List<string> lines, char delimiter)
    {
        string[] bare =
        [
            .. lines.Select(line =>
                string.Join('q', line.Split('"').Where((_, k) => k % 2 == 0)).TrimEnd(' ', '\t', ';', ',')
            ),
        ];
        int divided = bare.Count(line => line.TrimStart(' ').Contains(delimiter));
        return divided > 0 && 2 * divided > bare.Count(line => line.AsSpan().Trim().ContainsAny(" \t,;|"));
    }

    private static bool HoldsSeveralNumbers(string cell) =>
        cell.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } parts
        && parts.All(part => NumberReader.LooksNumeric(part));

    private static bool CommasAreDecimal(List<string> lines, bool needsSpaces) =>
        Split(lines, Cells.Whitespace)
            .All(row =>
                (row.Length > 1 || !needsSpaces)
                && row.All(cell => !cell.Contains(',') || NumberReader.IsDecimalComma(cell))
            );
}
