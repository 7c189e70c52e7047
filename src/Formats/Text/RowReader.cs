namespace BiGreedy.Formats;

/// <summary>One of a file's first rows.</summary>
internal sealed record SampleRow(int Line, string[] Cells, bool[] Quoted)
{
    public int Width => Cells.Length;

    public int NumberCount => Cells.Count(cell => NumberReader.LooksNumeric(cell));
}

/// <summary>
/// Reads delimited text row by row, past blank lines and comments. It finds the delimiter from the first rows.
/// </summary>
internal sealed class RowReader
{
    private const int SampleRows = 40;
    private const int SampleCharacters = 200_000;
    private const int MaxLinesInCell = 20;

    private readonly LineReader lines;

    public RowReader(InputFile file, ProblemOptions options, TextReader? text = null)
    {
        File = file;
        lines = new LineReader(text ?? file.OpenText(), file.Place);
        List<string> content = [];
        while (
            content.Count < SampleRows
            && (content.Count < 6 || lines.Consumed < SampleCharacters)
            && lines.TryRead(out ReadOnlySpan<char> line)
        )
        {
            if (IsComment(line))
            {
                Comments.Add((lines.Number, line.Trim().ToString()));
            }
            else if (line.ContainsAnyExcept(" \t,;\""))
            {
                content.Add(line.ToString());
            }
        }

        Delimiter = options.Delimiter ?? Dialect.FindDelimiter(content, options.DecimalMark);
        Numbers = new NumberReader(options.DecimalMark, Delimiter);
        lines.Rewind(isLast: false);
        while (Sample.Count < content.Count && Next())
        {
            Sample.Add(
                new SampleRow(Line, Cells.ToStrings(), [.. Enumerable.Range(0, Cells.Count).Select(Cells.IsQuoted)])
            );
        }

        lines.Rewind(isLast: true);
        if (Sample.Count == 0)
        {
            throw file.Place.At(1).Fault("The file is empty, or holds only comments. Check that it was saved in full.");
        }
    }

    public InputFile File { get; }

    public char Delimiter { get; }

    public NumberReader Numbers { get; }

    /// <summary>The first rows. <see cref="Next"/> starts with the same ones.</summary>
    public List<SampleRow> Sample { get; } = [];

    /// <summary>The comments among the first rows.</summary>
    public List<(int Line, string Text)> Comments { get; } = [];

    public Cells Cells { get; } = new();

    /// <summary>The line on which the current row starts.</summary>
    public int Line { get; private set; }

    /// <summary>Whether a row's first cell is a name, which might itself start with a comment mark.</summary>
    public bool StartsWithName { get; set; }

    public Place Place(int cell = -1) => File.Place.At(Line, cell + 1);

    /// <summary>The most common width among the first rows that pass a test; the widest on a tie.</summary>
    public int UsualWidth(Func<SampleRow, bool> counts) =>
        Sample
            .Where(counts)
            .GroupBy(row => row.Width)
            .OrderBy(group => group.Count())
            .ThenBy(group => group.Key)
            .Select(group => group.Key)
            .LastOrDefault();

    public bool Next()
    {
        int width = Cells.Count;
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            Line = lines.Number;
            if (IsComment(line))
            {
                RefuseIfItCouldBeARow(line.TrimStart(), width);
                continue;
            }

            while (!Cells.Split(WithoutTail(line), Delimiter))
            {
                if (lines.Number - Line >= MaxLinesInCell || !lines.TryExtend(out line))
                {
                    throw Place(Cells.Count)
                        .Fault(
                            "A quoted cell is never closed. "
                                + "Add the closing quote, and write a quote inside a cell as two."
                        );
                }
            }

            if (Cells.Count > 0)
            {
                return true;
            }
        }

        return false;
    }

    public double Number(int cell) => Numbers.Read(Cells[cell], Place(cell));

    /// <summary>A count or an index, which may be written as 3.0.</summary>
    public double WholeNumber(int cell, string what)
    {
        double value = Number(cell);
        return value >= 0 && double.IsInteger(value)
            ? value
            : throw Place(cell).Fault($"{what} is {value}. Give a whole number, 0 or more.");
    }

    private static bool IsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart();
        return !line.IsEmpty
            && (
                line[0] == '%'
                || line.StartsWith("//")
                || (line[0] == '#' && !NumberReader.StartsWithSpreadsheetError(line))
            );
    }

    /// <summary>Drops a comment at the end of a line, and the semicolon that ends a MATLAB row.</summary>
    private ReadOnlySpan<char> WithoutTail(ReadOnlySpan<char> line)
    {
        int mark = line.LastIndexOf('#');
        if (mark > 0 && line[mark - 1] is ' ' or '\t' && line[mark..].StartsWith("# ") && !line[mark..].Contains('"'))
        {
            line = line[..mark];
        }

        return Delimiter == ';' ? line : line.TrimEnd(' ').TrimEnd(';');
    }

    private void RefuseIfItCouldBeARow(ReadOnlySpan<char> line, int width)
    {
        if (
            StartsWithName
            && line.Length > 1
            && char.IsLetterOrDigit(line[1])
            && Cells.Split(line, Delimiter)
            && Cells.Count == width
            && Cells.ToStrings().Skip(2).All(cell => NumberReader.LooksNumeric(cell))
            && (width > 2 || Delimiter != Cells.Whitespace)
        )
        {
            throw Place(0)
                .Fault(
                    $"'{SafeText.Excerpt(Cells[0])}' could start a comment or be a name. "
                        + $"Put the name in double quotes, or put a space after the comment mark."
                );
        }
    }
}
