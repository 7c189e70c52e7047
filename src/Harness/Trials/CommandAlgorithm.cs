using System.Globalization;
using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>
/// A program in any language. It is started in the definition's folder with an instance file and a seed as its last
/// arguments, and prints x.
/// </summary>
internal sealed record CommandAlgorithm(Variant Variant, string[] Words, string Folder) : AlgorithmCase(Variant)
{
    public override Answer Solve(TrialInput input)
    {
        // Each trial has its own copy, so that no program can spoil another's.
        Directory.CreateDirectory(input.ScratchFolder);
        string instance = Path.Join(input.ScratchFolder, $"{Guid.NewGuid():N}.json");
        try
        {
            InstanceJson.Write(instance, input.Objective, flushToDisk: false);
            string program = Words[0].AsSpan().ContainsAny('/', '\\') ? Path.Combine(Folder, Words[0]) : Words[0];
            var limits = new ProcessLimits(
                input.TimeLimit,
                OutputCharacters: (int)Math.Min(1 << 29, (1 << 20) + (64L * input.Objective.Dimension))
            );
            ProcessOutput output = ChildProcess.Run(
                [program, .. Words[1..], instance, $"{input.Seed}"],
                Folder,
                limits,
                input.Cancellation
            );
            return output.ExitCode == 0
                ? Parse(output, input.Objective.Dimension)
                : throw new TrialFailedException(
                    $"The command exited with code {output.ExitCode}. {output.Errors}".Trim()
                );
        }
        finally
        {
            File.Delete(instance);
        }
    }

    /// <summary>
    /// Takes the last line if it is the whole answer, and otherwise all the lines of numbers at the end.
    /// </summary>
    private static Answer Parse(ProcessOutput output, int dimension)
    {
        string[] lines = output.Text.Split(
            '\n',
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        if (lines.Length > 0 && lines[^1].EndsWith('}'))
        {
            return ParseObject(
                string.Join('\n', lines[Math.Max(0, Array.FindLastIndex(lines, line => line.StartsWith('{')))..]),
                output.Elapsed
            );
        }

        double[][] tail =
        [
            .. lines.Reverse().Select(Numbers).TakeWhile(numbers => numbers is not null).OfType<double[]>().Reverse(),
        ];
        return tail.Length > 0
            ? new Answer(
                tail[^1].Length == dimension && dimension > 1 ? tail[^1] : [.. tail.SelectMany(numbers => numbers)],
                output.Elapsed
            )
            : throw new TrialFailedException(
                $"The command must end its output with x, as {dimension} numbers, "
                    + $"but it ended with '{SafeText.Excerpt(lines.LastOrDefault() ?? "", 100)}'."
            );
    }

    private static Answer ParseObject(string text, TimeSpan elapsed)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            return new Answer(
                [.. document.RootElement.GetProperty("x").EnumerateArray().Select(number => number.GetDouble())],
                elapsed
            )
            {
                Queries = document.RootElement.TryGetProperty("queries", out JsonElement queries)
                    ? Math.Max(0, queries.GetInt64())
                    : null,
            };
        }
        catch (Exception exception)
            when (exception is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new TrialFailedException(
                $"The command's JSON must be like {{\"x\": [0.5, 1], \"queries\": 12}}, "
                    + $"but it is '{SafeText.Excerpt(text, 100)}'."
            );
        }
    }

    private static double[]? Numbers(string line)
    {
        string[] words = line.Replace("np.float64", "", StringComparison.Ordinal)
            .Split([' ', '\t', ',', '[', ']', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        double[] numbers = new double[words.Length];
        return Enumerable
            .Range(0, words.Length)
            .All(k => double.TryParse(words[k], NumberStyles.Float, CultureInfo.InvariantCulture, out numbers[k]))
            ? numbers
            : null;
    }
}
