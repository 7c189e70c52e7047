namespace BiGreedy.Harness;

/// <summary>
/// Sets a table within the width of LaTeX's article class, without a package. A problem's name heads its rows, a long
/// name is wrapped, and numbers that do not fit go on in a further tabular. Widths are in ems of the small type used.
/// </summary>
internal sealed class LatexTable
{
    /// <summary>The line holds 40 ems at 10 pt, and 39 at 12 pt.</summary>
    private const double LineWidth = 39;

    private const double ColumnGap = 1;

    /// <summary>A longer name is wrapped, so that two of them leave room for a number and its interval.</summary>
    private const double WidestName = 12;

    /// <summary>A page cannot break inside a tabular, and holds 45 lines in the largest type.</summary>
    private const int LinesPerTabular = 36;

    private readonly IReadOnlyList<ReportColumn> columns;
    private readonly string[] headings;
    private readonly List<string[]> rows;
    private readonly bool isGrouped;
    private readonly int[] names;
    private readonly double[] widths;

    private LatexTable(ReportTable table)
    {
        (columns, rows) = (table.Columns, [.. table.ShownRows]);
        headings = [.. columns.Select(column => column.Heading)];
        isGrouped = columns[0].Key == "problem";
        names = [.. Shown.Where(k => !columns[k].IsNumeric)];
        widths = [.. headings.Select((_, k) => rows.Append(headings).Max(row => LatexText.WidthOf(row[k])))];
    }

    private IEnumerable<int> Shown => Enumerable.Range(0, columns.Count).Skip(isGrouped ? 1 : 0);

    public static string Of(ReportTable table)
    {
        var latex = new LatexTable(table);
        IEnumerable<string> tabulars =
            from page in latex.Pages()
            from panel in latex.Panels()
            select latex.Tabular(page, panel);
        return "\\begingroup\\footnotesize\\setlength{\\tabcolsep}{0.5em}%\n"
            + string.Join("\\par\\medskip\n", tabulars)
            + "\\endgroup\n";
    }

    private static string Layout(double natural, double room) =>
        natural > room ? InvariantText.Invariant($"p{{{room:F1}em}}") : "l";

    /// <summary>Ragged, and with a word that is wider than the room broken anywhere.</summary>
    private static string Wrapped(string text, double room)
    {
        IEnumerable<string> words = text.Split(' ')
            .Select(word =>
                string.Join(LatexText.WidthOf(word) > room ? "\\allowbreak{}" : "", LatexText.Pieces(word))
            );
        return (LatexText.WidthOf(text) > room ? "\\rightskip=0pt plus 1fil\\relax " : "") + string.Join(' ', words);
    }

    private double WidthOf(IEnumerable<int> panel) =>
        panel.Sum(k => ColumnGap + (columns[k].IsNumeric ? widths[k] : Math.Min(widths[k], WidestName)));

    /// <summary>The columns of each tabular. An interval stays beside its mean.</summary>
    private List<int[]> Panels()
    {
        List<int[]> panels = [names];
        foreach (int k in Shown.Except(names).Where(k => !IsInterval(k)))
        {
            int[] next = IsInterval(k + 1) ? [k, k + 1] : [k];
            if (WidthOf([.. panels[^1], .. next]) > LineWidth && panels[^1].Length > names.Length)
            {
                panels.Add(names);
            }

            panels[^1] = [.. panels[^1], .. next];
        }

        return panels;

        bool IsInterval(int column) => column < headings.Length && headings[column].StartsWith('±');
    }

    private List<List<string[]>> Pages()
    {
        List<List<string[]>> pages =
        [
            [],
        ];
        double lines = 0;
        foreach (string[] row in rows)
        {
            double height = names.Select(k => Math.Ceiling(LatexText.WidthOf(row[k]) / WidestName)).Append(1).Max();
            height += isGrouped && pages[^1].LastOrDefault()?[0] != row[0] ? 1 : 0;
            if (lines + height > LinesPerTabular && lines > 0)
            {
                pages.Add([]);
                lines = 0;
            }

            pages[^1].Add(row);
            lines += height;
        }

        return pages;
    }

    private string Tabular(List<string[]> page, int[] panel)
    {
        string layout = string.Concat(panel.Select(k => columns[k].IsNumeric ? "r" : Layout(widths[k], WidestName)));
        string Line(string[] row) => $"{string.Join(" & ", panel.Select(k => Cell(row[k], k)))} \\\\\n";
        IEnumerable<string> body = isGrouped
            ? page.GroupBy(row => row[0])
                .Select(group => GroupHeading(group.Key, panel) + string.Concat(group.Select(Line)))
            : page.Select(Line);
        return $"\\noindent\\begin{{tabular}}{{{layout}}}\n\\hline\n{Line(headings)}\\hline\n"
            + string.Concat(body)
            + "\\hline\n\\end{tabular}%\n";
    }

    /// <summary>Italic letters can be wider than upright ones, so it is given less room than there is.</summary>
    private string GroupHeading(string name, int[] panel)
    {
        const double ItalicShare = 0.8;
        double room = ItalicShare * WidthOf(panel);
        return $"\\multicolumn{{{panel.Length}}}{{{Layout(LatexText.WidthOf(name), room)}}}"
            + $"{{\\itshape {Wrapped(name, ItalicShare * room)}}} \\\\\n";
    }

    private string Cell(string text, int column)
    {
        if (!columns[column].IsNumeric)
        {
            return Wrapped(text, WidestName);
        }

        // A number's hyphen is a minus, and a lone one stands for no number.
        return text == "-" ? "--" : string.Concat(LatexText.Pieces(text.Replace('-', '−')));
    }
}
