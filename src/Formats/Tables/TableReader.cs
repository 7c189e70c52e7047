using System.Text.RegularExpressions;

namespace BiGreedy.Formats;

/// <summary>Reads delimited text into a table, finding its title and its header.</summary>
internal static partial class TableReader
{
    /// <summary>
    /// Reads the table. Columns whose header passes <paramref name="keepsText"/> are kept as text, as are the first and
    /// the last.
    /// </summary>
    public static Table Read(
        InputFile file,
        ProblemOptions options,
        Predicate<string>? keepsText = null,
        bool holdsLimits = false
    )
    {
        var rows = new RowReader(file, options, WithoutBrackets(file));
        List<SampleRow> sample = rows.Sample;
        int width = rows.UsualWidth(row => 2 * row.NumberCount >= row.Width - 1 && row.NumberCount > 0);
        int first = sample.FindIndex(row =>
            2 * row.NumberCount > row.Width || (row.Width == width && row.NumberCount >= Math.Max(1, (width - 1) / 2))
        );
        if (first < 0)
        {
            throw file
                .Place.At(sample[^1].Line, 1)
                .Fault(
                    $"There are no rows of numbers: this one is "
                        + $"'{SafeText.Excerpt(string.Join(rows.Delimiter, sample[^1].Cells))}'. "
                        + $"Check the file, or name its separator with --delimiter."
                );
        }

        if (
            options.HasHeader != false
            && first + 1 < sample.Count
            && IsHeaderOfNumbers(sample[first], sample[(first + 1)..], options.HasHeader == true && first == 0)
        )
        {
            first++;
        }

        // Under a header, a row of words with digits in it is faulty data, not a second header.
        while (
            first > 1
            && rows.Delimiter != Cells.Whitespace
            && sample[first - 2].Width == width
            && width > 1
            && sample[first - 1].NumberCount < sample[first - 1].Width
            && sample[first - 1].Cells.Skip(1).Any(cell => cell.Split(' ').Any(word => NumberReader.LooksNumeric(word)))
            && !HeaderWords.CountsFromZeroOrOne(sample[first - 1].Cells.Skip(1))
        )
        {
            first--;
        }

        width = sample[first].Width > width && sample.Count - first <= 2 ? sample[first].Width : Math.Max(width, 1);
        string[]? header =
            first > 0 && options.HasHeader != false
                ? HeaderOf(sample[first - 1], sample[first..], ref width, rows)
                : null;
        int titles = first - (header is null ? 0 : 1);
        if (titles > 0)
        {
            file.Notes.Add($"set aside {SafeText.Count(titles, "title line")}");
        }

        string[] firstCells = sample[first].Cells;
        bool startsWithName = !NumberReader.LooksNumeric(firstCells[0]);
        var table = new Table(
            file,
            rows.Numbers,
            width,
            header,
            Enumerable
                .Range(0, width)
                .Where(column =>
                    column == 0
                    || column == width - 1
                    || (column < firstCells.Length && !NumberReader.LooksNumeric(firstCells[column]))
                    || (header is not null && keepsText?.Invoke(header[column]) == true)
                )
        )
        {
            HoldsLimits = holdsLimits,
        };
        for (int index = 0; rows.Next(); index++)
        {
            if (index >= first)
            {
                rows.StartsWithName = startsWithName;
                table.Add(rows.Cells.Count == width ? rows : throw Ragged(rows, width));
            }
        }

        return table;
    }

    private static InputException Ragged(RowReader rows, int width) =>
        rows.Place(Math.Min(rows.Cells.Count, width))
            .Fault(
                $"This row has {SafeText.Count(rows.Cells.Count, "cell")} where the others have {width}. "
                    + $"{(rows.Cells.Count < width ? "Fill in the missing cell" : "Remove the extra cell, or quote a name that holds the separator")}."
            );

    /// <summary>
    /// A row that is mostly numbers is still a header if it is quoted, or numbers the columns as pandas and R do.
    /// </summary>
    private static bool IsHeaderOfNumbers(SampleRow row, List<SampleRow> below, bool isDeclared)
    {
        string[] numbers = [.. row.Cells.Where(cell => NumberReader.LooksNumeric(cell))];
        bool areLabels =
            numbers.All(cell => NumberReader.IsWhole(cell)) && numbers.Distinct().Count() == numbers.Length;
        bool counts = HeaderWords.CountsFromZeroOrOne(numbers);
        bool namesANumericColumn =
            row.Width == below[0].Width
            && Enumerable
                .Range(0, row.Width)
                .Any(k =>
                    row.Cells[k].Length > 0
                    && !NumberReader.LooksNumeric(row.Cells[k])
                    && NumberReader.LooksNumeric(below[0].Cells[k])
                );
        bool matchesRowLabels = numbers.Zip(below).All(pair => pair.First == pair.Second.Cells[0]);
        return isDeclared
            || (
                areLabels
                && (
                    (row.Quoted.All(quoted => quoted) && !below[0].Quoted[^1])
                    || (row.Cells[0].Length == 0 && counts)
                    || (!NumberReader.LooksNumeric(row.Cells[0]) && matchesRowLabels)
                    || (row.Width == below[0].Width - 1 && (matchesRowLabels || (counts && AreLabels(below))))
                    || (
                        counts
                        && (
                            namesANumericColumn
                            || (numbers.Length < row.Width && HeaderWords.NamesRowLabels(row.Cells[0]))
                        )
                    )
                )
            );
    }

    private static bool AreLabels(List<SampleRow> rows) =>
        rows.All(row => row.Quoted[0] || !NumberReader.LooksNumeric(row.Cells[0]))
        || HeaderWords.CountsFromZeroOrOne(rows.Select(row => row.Cells[0]));

    /// <summary>The row above the data as a header, or null if it is a title.</summary>
    private static string[]? HeaderOf(SampleRow row, List<SampleRow> data, ref int width, RowReader rows)
    {
        // The header settles which of two rows is the ragged one.
        width = data.Any(below => below.Width == row.Width) && data.Count <= 2 ? row.Width : width;
        if (row.Width == width)
        {
            return row.Cells;
        }

        // R leaves out the name of the column of row labels.
        if (row.Width == width - 1 && (AreLabels(data) || row.NumberCount == row.Width))
        {
            return ["", .. row.Cells];
        }

        return row.Width <= Math.Max(1, width / 2) || rows.Delimiter == Cells.Whitespace || row.Cells[1].Contains(' ')
            ? null
            : throw rows
                .File.Place.At(row.Line, Math.Min(row.Width, width) + 1)
                .Fault(
                    $"The header has {row.Width} cells but the rows have {width}. "
                        + $"Make them match, or if this line is a title, add --header no."
                );
    }

    /// <summary>Rewrites a matrix typed in brackets, as in MATLAB or NumPy, with one row on each line.</summary>
    private static StringReader? WithoutBrackets(InputFile file)
    {
        if (!file.Beginning.Contains('[') || !BracketedMatrix().IsMatch(file.Beginning))
        {
            return null;
        }

        string text = file.OpenText().ReadToEnd();
        string body = text[text.IndexOf('[')..];
        return body.TrimEnd().TrimEnd(';').EndsWith(']')
            ? new StringReader(
                new string('\n', text.AsSpan(0, text.Length - body.Length).Count('\n'))
                    + RowEnd().Replace(body, "\n").Replace('[', ' ')
            )
            : throw file
                .Place.At(text.AsSpan().Count('\n') + 1)
                .Fault("The matrix's bracket is never closed. Check that the file was saved in full.");
    }

    [GeneratedRegex(@"^(\w+\s*=\s*)?\[[\s\[]*[-+.\d]+(?!\]\s*[-\d])")]
    private static partial Regex BracketedMatrix();

    [GeneratedRegex(@"[\];][\];, \t]*(\r?\n)?")]
    private static partial Regex RowEnd();
}
