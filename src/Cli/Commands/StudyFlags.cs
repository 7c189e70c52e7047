using System.CommandLine;
using BiGreedy.Formats;
using BiGreedy.Harness;

namespace BiGreedy.Cli;

/// <summary>The options that table1 and run share, and the verdict on a finished study.</summary>
internal sealed class StudyFlags
{
    private const int ShownFailures = 10;

    private readonly Option<string> threads = Flag.WithValue(
        "threads",
        "N",
        "The trials to run at a time (all cores)."
    );
    private readonly Option<bool> check = Flag.Switch(
        "check",
        "Compare every value with the baseline, and exit with 1 if any moved."
    );
    private readonly Option<bool> update = Flag.Switch("update-baseline", "Make this run's values the baseline.");
    private readonly Option<string> baseline = Flag.WithValue(
        "baseline",
        "FILE",
        "The baseline, if not the study's own."
    );

    public void AddTo(Command command) => Array.ForEach<Option>([threads, check, update, baseline], command.Add);

    public int Threads(ParseResult parsed) => parsed.Count(threads) ?? Environment.ProcessorCount;

    public bool Checks(ParseResult parsed) => parsed.GetValue(check);

    /// <summary>
    /// Makes sure now that the baseline can be read or written, and returns what gives the exit code once the study has
    /// run.
    /// </summary>
    public Func<StudyRecords, int> Judge(ParseResult parsed, string ownPath, Func<Baseline> readOwn)
    {
        string? named = parsed.GetValue(baseline);
        if (parsed.GetValue(update) ? Checks(parsed) : named is not null && !Checks(parsed))
        {
            throw new InvalidProblemException(
                "A baseline is either checked or updated. Give one of --check and --update-baseline."
            );
        }

        Baseline? expected =
            !Checks(parsed) ? null
            : named is null ? readOwn()
            : Baseline.Read(named);
        string? updated = parsed.GetValue(update) ? named ?? ownPath : null;
        if (updated is not null)
        {
            AtomicFile.CreateFolder(Path.GetDirectoryName(updated) is { Length: > 0 } folder ? folder : ".");
            AtomicFile.RequireWritable(updated);
        }

        return results =>
        {
            bool succeeded = ReportFailures(results);
            if (updated is not null && succeeded)
            {
                Baseline.Write(updated, results.Records);
                Console.Error.WriteLine(SafeText.Visible($"Wrote the baseline {updated}."));
            }

            return (expected is null || Compare(expected, results)) && succeeded ? ExitCode.Done : ExitCode.Failed;
        };
    }

    private static bool ReportFailures(StudyRecords results)
    {
        foreach (string[] row in StudyTables.Failures(results.Failures).ShownRows.Take(ShownFailures))
        {
            Console.Error.WriteLine($"failed: {row[0]}, {row[1]}, trial {row[2]}: {row[3]}");
        }

        int count = results.Failures.Count();
        if (count > 0)
        {
            Console.Error.WriteLine($"{SafeText.Count(count, "trial")} failed. The same command tries them again.");
        }

        return count == 0;
    }

    private static bool Compare(Baseline expected, StudyRecords results)
    {
        List<string> differences = expected.Differences(results.Records, results.Plan.Trials);
        differences.ForEach(difference => Console.WriteLine($"moved: {SafeText.Visible(difference)}"));
        Console.WriteLine(
            differences.Count == 0
                ? $"Check passed: all {results.Records.Count} values match the baseline."
                : $"Check failed: {SafeText.Count(differences.Count, "value")} moved. "
                    + $"If that is intended, renew the baseline with --update-baseline."
        );
        return differences.Count == 0;
    }
}
