using System.Net;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Writes a table for each kind of reader. In every form, a name stays text.</summary>
internal static class TableExport
{
    public static void WriteAll(string pathWithoutExtension, ReportTable table)
    {
        WriteCsv($"{pathWithoutExtension}.csv", table);
        AtomicFile.WriteText($"{pathWithoutExtension}.md", writer => writer.Write(Markdown(table)));
        AtomicFile.WriteText($"{pathWithoutExtension}.tex", writer => writer.Write(Latex(table)));
    }

    public static void WriteCsv(string path, ReportTable table) =>
        CsvOutput.Write(path, table.Rows.Prepend([.. table.Columns.Select(column => column.Key)]));

    public static string Terminal(ReportTable table)
    {
        string[][] rows =
        [
            [.. table.Columns.Select(column => column.Heading)],
            .. table.ShownRows,
        ];
        int[] widths = [.. table.Columns.Select((_, k) => rows.Max(row => row[k].Length))];
        return Lines(
            rows.Select(row =>
                string.Join(
                        "  ",
                        row.Select(
                            (cell, k) => table.Columns[k].IsNumeric ? cell.PadLeft(widths[k]) : cell.PadRight(widths[k])
                        )
                    )
                    .TrimEnd()
            )
        );
    }

    public static string Markdown(ReportTable table) =>
        Lines(
            Escaped(table, cell =>
                    string.Concat(cell.Select(letter => "\\`*_[]<>|&~$".Contains(letter) ? $"\\{letter}" : $"{letter}"))
                )
                .SelectMany(
                    (row, k) =>
                        k > 0 ? [row] : new[] { row, table.Columns.Select(column => column.IsNumeric ? "--:" : "---") }
                )
                .Select(row => $"| {string.Join(" | ", row)} |")
        );

    /// <summary>A tabular that needs no package.</summary>
    public static string Latex(ReportTable table) =>
        Lines([
            $"\\begin{{tabular}}{{{string.Concat(table.Columns.Select(column => column.IsNumeric ? 'r' : 'l'))}}}",
            "\\hline",
            .. Escaped(table, cell => string.Concat(cell.Select(LatexLetter)))
                .Select((row, k) => $"{string.Join(" & ", row)} \\\\{(k == 0 ? " \\hline" : "")}"),
            "\\hline",
            "\\end{tabular}",
        ]);

    public static string Html(ReportTable table) =>
        Lines([
            "<div class=\"table\" tabindex=\"0\"><table>",
            .. Escaped(table, WebUtility.HtmlEncode)
                .Select(
                    (row, k) =>
                        $"<tr>{string.Concat(row.Select((cell, column) => HtmlCell(k == 0 ? "th" : "td", table.Columns[column], cell)))}</tr>"
                ),
            "</table></div>",
        ]);

    private static string HtmlCell(string tag, ReportColumn column, string cell) =>
        $"<{tag}{(column.IsNumeric ? " class=\"number\"" : column.Key == "error" ? " class=\"prose\"" : "")}>{cell}</{tag}>";

    private static string LatexLetter(char letter) =>
        letter switch
        {
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{letter}",
            '[' or ']' or '*' => $"{{{letter}}}",
            '\\' => "\\textbackslash{}",
            '~' => "\\textasciitilde{}",
            '^' => "\\textasciicircum{}",
            '<' => "\\textless{}",
            '>' => "\\textgreater{}",
            '|' => "\\textbar{}",
            '±' => "$\\pm$",
            _ => $"{letter}",
        };

    private static IEnumerable<IEnumerable<string>> Escaped(ReportTable table, Func<string, string> escape) =>
        table.ShownRows.Prepend([.. table.Columns.Select(column => column.Heading)]).Select(row => row.Select(escape));

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => $"{line}\n"));
}
