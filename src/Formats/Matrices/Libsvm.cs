using System.Globalization;
using System.Text.RegularExpressions;

namespace BiGreedy.Formats;

/// <summary>The format of LIBSVM and SVMlight: a class, then "index:value" for each feature that is not 0.</summary>
internal static partial class Libsvm
{
    public static bool Matches(TextStart start) =>
        start.Plain.Any(line => line.Contains(':')) && start.Plain.All(SampleLine().IsMatch);

    /// <summary>A table whose first column holds the classes. Features count from 1, unless a 0 occurs.</summary>
    public static Table Read(TextStart start)
    {
        (InputFile file, LineReader lines) = (start.File, start.ReadAll());
        (var cells, var numbers) = (new Cells(), new NumberReader('.', Cells.Whitespace));
        List<(double Class, int Line)> samples = [];
        var entries = new Coordinates(0, 0);
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            cells.Split(line.IndexOf('#') is >= 0 and int comment ? line[..comment] : line, Cells.Whitespace);
            if (cells.Count > 0)
            {
                AddFeatures(cells, samples.Count, entries, numbers, lines.Place);
                samples.Add((numbers.Read(cells[0], lines.Place.At(lines.Number, 1)), lines.Number));
            }
        }

        if (entries.Values.Count == 0)
        {
            throw file.Place.At(1).Fault("No sample has a feature. Write each as index:value after the class.");
        }

        int first = Math.Min(1, entries.ColumnOf.Min());
        double features = entries.ColumnOf.Max() + 1.0 - first;
        Limits.RequireCells(file.Place, samples.Count, features + 1);
        var matrix = Matrix.Build(samples.Count, (int)features + 1, (row, column) =>
            column == 0 ? samples[row].Class : 0
        );
        for (int k = 0; k < entries.Values.Count; k++)
        {
            matrix[entries.RowOf[k], entries.ColumnOf[k] - first + 1] = entries.Values[k];
        }

        file.Notes.Add("LIBSVM");
        return new Table(file, matrix, (row, _) => file.Place.At(samples[row].Line))
        {
            Header = ["label", .. Enumerable.Range(first, (int)features).Select(index => $"{index}")],
        };
    }

    private static void AddFeatures(Cells cells, int sample, Coordinates entries, NumberReader numbers, Place line)
    {
        HashSet<int> seen = [];
        for (int k = cells[1].StartsWith("qid:") ? 2 : 1; k < cells.Count; k++)
        {
            Place place = line.At(line.Line, k + 1);
            int colon = cells[k].IndexOf(':');
            if (
                colon < 0
                || !int.TryParse(cells[k][..colon], NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            )
            {
                throw place.Fault($"{SafeText.Quoted(cells[k])} is no feature of a LIBSVM file. Write index:value.");
            }

            if (!seen.Add(index))
            {
                throw place.Fault($"Feature {index} is given twice on this line. Remove one.");
            }

            entries.Add(sample, index, numbers.Read(cells[k][(colon + 1)..], place), line.Line);
        }
    }

    [GeneratedRegex(@"^[-+.\d][^\s:]*(\s+qid:\d+)?(\s+\d+:[^\s:]+)*(\s*#.*)?$")]
    private static partial Regex SampleLine();
}
