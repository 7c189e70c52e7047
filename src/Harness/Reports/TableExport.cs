using System.Net;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Writes a table for each kind of reader. In every form, a name stays text.</summary>
internal static class TableExport
{
    /// <summary>On a phone, a longer one would push every number out of view.</summary>
    private const int LongestUnwrappedName = 28;

    public static void WriteAll(string pathWithoutExtension, ReportTable table)
    {
        WriteCsv($"{pathWithoutExtension}.csv", table);
        AtomicFile.WriteText($"{pathWithoutExtension}.md", writer => writer.Write(Markdown(table)));
        AtomicFile.WriteText($"{pathWithoutExtension}.tex", writer => writer.Write(LatexTable.Of(table)));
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

    public static string Html(ReportTable table) =>
        Lines([
            "<div class=\"table\" tabindex=\"0\"><table>",
            .. Escaped(table, WebUtility.HtmlEncode).Select((row, k) => HtmlRow(k == 0 ? "th" : "td", row, table)),
            "</table></div>",
        ]);

    private static string HtmlRow(string tag, IEnumerable<string> cells, ReportTable table) =>
        $"<tr>{string.Concat(cells.Zip(table.Columns, (cell, column) => HtmlCell(tag, column, cell)))}</tr>";

    private static string HtmlCell(string tag, ReportColumn column, string cell)
    {
        string style = column switch
        {
            { IsNumeric: true } => " class=\"number\"",
            { Key: "error" } => " class=\"prose\"",
            _ when cell.Length > LongestUnwrappedName => " class=\"long\"",
            _ => "",
        };
        return $"<{tag}{style}>{cell}</{tag}>";
    }

    private static IEnumerable<IEnumerable<string>> Escaped(ReportTable table, Func<string, string> escape) =>
        table.ShownRows.Prepend([.. table.Columns.Select(column => column.Heading)]).Select(row => row.Select(escape));

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => $"{line}\n"));
}
