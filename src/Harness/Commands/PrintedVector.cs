using System.Globalization;
using System.Text.RegularExpressions;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Finds the vector that ends a program's output, as plain numbers or as NumPy or R prints it.</summary>
internal static partial class PrintedVector
{
    public static double[] AtEndOf(string output, int length)
    {
        string text = Wrapping().Replace(output, "").TrimEnd();
        string[] lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string? bracketed = LastBrackets(text);
        if (bracketed?.Contains("...", StringComparison.Ordinal) == true)
        {
            throw new TrialFailedException(
                "The command's x is shortened with '...'. Print it whole, as with print(*x)."
            );
        }

        double[]?[] readings = [IndexedByR(lines), Numbers(bracketed), PlainLines(lines, length)];
        return Array.Find(readings, numbers => numbers?.Length == length)
            ?? Array.Find(readings, numbers => numbers?.Length > 0)
            ?? throw new TrialFailedException(
                $"The command must end its output with x, as {length} numbers, "
                    + $"but it ended with '{SafeText.Excerpt(lines.LastOrDefault() ?? "", 100)}'."
            );
    }

    /// <summary>From the bracket that the last one closes, whatever words come before it.</summary>
    private static string? LastBrackets(string text)
    {
        text = text.TrimEnd(')');
        int depth = 0;
        for (int at = text.EndsWith(']') ? text.Length - 1 : -1; at >= 0; at--)
        {
            depth += (text[at] == ']' ? 1 : 0) - (text[at] == '[' ? 1 : 0);
            if (depth == 0)
            {
                return text[at..];
            }
        }

        return null;
    }

    /// <summary>
    /// R starts each line with the place of its first number, as in "[7] 0.5 1.0", or "[7,] 0.5" in a column.
    /// </summary>
    private static double[]? IndexedByR(string[] lines)
    {
        List<double[]> parts = [];
        foreach (Match line in lines.Reverse().Select(line => LineOfR().Match(line)))
        {
            if (!line.Success || Numbers(line.Groups["numbers"].Value) is not { } numbers)
            {
                return null;
            }

            parts.Add(numbers);
            if (line.Groups["place"].Value == "1")
            {
                return [.. Enumerable.Reverse(parts).SelectMany(part => part)];
            }
        }

        return null;
    }

    /// <summary>
    /// The last lines of numbers that make up x. More lines of the same width above them could be a log, or show that
    /// x has another number after it, so they are taken too, and fail the trial by their count.
    /// </summary>
    private static double[] PlainLines(string[] lines, int length)
    {
        List<double[]> parts = [];
        int count = 0;
        foreach (double[]? numbers in lines.Reverse().Select(Numbers))
        {
            if (numbers is null || (count == length && (parts.Count == 1 || numbers.Length != parts[^1].Length)))
            {
                break;
            }

            parts.Add(numbers);
            count += numbers.Length;
        }

        return [.. Enumerable.Reverse(parts).SelectMany(part => part)];
    }

    private static double[]? Numbers(string? text)
    {
        string[] words = text?.Split(
            [' ', '\t', '\r', '\n', ',', '[', ']', '(', ')'],
            StringSplitOptions.RemoveEmptyEntries
        ) ?? [];
        double[] numbers = new double[words.Length];
        return text is not null && Enumerable.Range(0, words.Length).All(k => TryParse(words[k], out numbers[k]))
            ? numbers
            : null;
    }

    private static bool TryParse(string word, out double number)
    {
        if (bool.TryParse(word, out bool isChosen))
        {
            number = isChosen ? 1 : 0;
            return true;
        }

        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }

    /// <summary>The names of types that NumPy and PyTorch print around numbers.</summary>
    [GeneratedRegex(
        @"np\.\w+(?=\()|np\.(?=True|False)|(?<=True|False)_"
            + @"|,\s+(dtype|device|grad_fn|requires_grad)=[^,)\n]+|,\s+shape=\([\d, ]*\)"
    )]
    private static partial Regex Wrapping();

    [GeneratedRegex(@"^\[(?<place>\d+),?\]\s+(?<numbers>[^\[].*)$")]
    private static partial Regex LineOfR();
}
