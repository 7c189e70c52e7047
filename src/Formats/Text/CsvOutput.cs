using System.Globalization;
using CsvHelper;

namespace BiGreedy.Formats;

/// <summary>Writes CSV in which numbers keep every digit and text can never run as a spreadsheet formula.</summary>
internal static class CsvOutput
{
    private static readonly CsvWriterOptions Options = new() { NewLine = "\n", Injection = CsvInjection.Escape };

    public static void Write(string path, IEnumerable<IEnumerable<object?>> rows) => AtomicFile.Write(path, stream =>
        {
            bool hasTabs = path.EndsWith(".tsv", StringComparison.OrdinalIgnoreCase);
            using var writer = CsvWriter.Create(
                stream,
                hasTabs ? Options with { Separator = '\t' } : Options,
                leaveOpen: true
            );
            foreach (IEnumerable<object?> row in rows)
            {
                foreach (object? cell in row)
                {
                    switch (cell)
                    {
                        case double number:
                            writer.WriteField(number, "R", CultureInfo.InvariantCulture);
                            break;
                        case int or long:
                            writer.WriteField(
                                Convert.ToInt64(cell, CultureInfo.InvariantCulture),
                                "D",
                                CultureInfo.InvariantCulture
                            );
                            break;
                        default:
                            string text = cell is bool flag ? (flag ? "true" : "false") : cell?.ToString() ?? "";
                            writer.WriteField(
                                text,
                                text is ['#' or '%', ..] ? CsvQuoting.Always : CsvQuoting.WhenNeeded
                            );
                            break;
                    }
                }

                writer.EndRecord();
            }
        });
}
