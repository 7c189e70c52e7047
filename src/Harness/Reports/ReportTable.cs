using System.Globalization;

namespace BiGreedy.Harness;

/// <summary>A column of a table.</summary>
/// <param name="Key">Its name in CSV.</param>
/// <param name="Heading">Its name for a reader.</param>
/// <param name="Format">How its numbers are shown to a reader; null for a column of text.</param>
internal sealed record ReportColumn(string Key, string Heading, string? Format = null)
{
    public bool IsNumeric => Format is not null;

    public string Show(object? cell) =>
        cell switch
        {
            null => "-",
            double number => number.ToString(Format, CultureInfo.InvariantCulture).Replace('E', 'e') is var text
            && text.AsSpan().ContainsAnyInRange('1', '9')
                ? text
                : text.TrimStart('-'),
            _ => Formats.SafeText.Visible(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""),
        };
}

/// <summary>A table that every exporter can write.</summary>
internal sealed record ReportTable(IReadOnlyList<ReportColumn> Columns, IReadOnlyList<object?[]> Rows)
{
    public IEnumerable<string[]> ShownRows =>
        Rows.Select(row => row.Select((cell, k) => Columns[k].Show(cell)).ToArray());

    /// <summary>The same table with only some columns.</summary>
    public ReportTable Only(Predicate<ReportColumn> keeps)
    {
        int[] kept = [.. Enumerable.Range(0, Columns.Count).Where(k => keeps(Columns[k]))];
        return new([.. kept.Select(k => Columns[k])], [.. Rows.Select(row => kept.Select(k => row[k]).ToArray())]);
    }
}
