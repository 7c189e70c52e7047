using System.ComponentModel;
using BiGreedy.Formats;
using Snapshot = System.Collections.Generic.Dictionary<string, BiGreedy.Harness.FileState?>;

namespace BiGreedy.Harness;

/// <summary>
/// A program in any language. It is started in the definition's folder with an instance file and a seed as its last
/// arguments, and prints x.
/// </summary>
internal sealed record CommandAlgorithm(Variant Variant, CommandLine Command, CommandFiles Files)
    : AlgorithmCase(Variant)
{
    private const string TimeLimitVariable = "BIGREEDY_TIME_LIMIT";

    /// <summary>
    /// A command that took more than this share of its limit may have planned for it, in code that is not seen.
    /// </summary>
    private const double UnhurriedShare = 0.5;

    /// <summary>Room in the output for a trace, and beyond that for each number of x.</summary>
    private const int TraceCharacters = 1 << 25,
        CharactersPerNumber = 64;

    /// <summary>Twice this is held while reading, and a string holds little more.</summary>
    private const int MostCharacters = 1 << 29;

    /// <summary>The numerical libraries and languages that would otherwise take every core.</summary>
    private static readonly string[] ThreadVariables =
    [
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "BLIS_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
        "NUMEXPR_NUM_THREADS",
        "NUMBA_NUM_THREADS",
        "JULIA_NUM_THREADS",
        "RAYON_NUM_THREADS",
    ];

    private readonly bool readsTimeLimit =
        Command.Words.Any(word => word.Contains(TimeLimitVariable, StringComparison.Ordinal))
        || Files.InputsMention(TimeLimitVariable);

    public override Answer Solve(TrialInput input)
    {
        IReadOnlyDictionary<string, string> startHashes = Variant.NamedFiles ?? Files.NamedHashes;
        (ProcessOutput output, Snapshot after, string[] doubtful) = RunWatched(input, startHashes);
        if (doubtful.Length > 0)
        {
            // A file that changes a second time is the command's own. Any other was edited.
            (output, after, string[] again) = RunWatched(input, startHashes);
            Files.TakeAsWritten(again.Intersect(doubtful));
        }

        Dictionary<string, string> seen = Files.Seen(after, startHashes);
        Answer answer = output.ExitCode switch
        {
            0 => CommandOutput.Read(output, input.Instance),
            null => throw TrialFailedException.TimedOut(TimeLimit, output.Errors),
            _ => throw new TrialFailedException(
                $"The command exited with code {output.ExitCode}. {output.Errors}".Trim()
            ),
        };
        return answer with
        {
            DependsOnLimit = readsTimeLimit || output.Elapsed > UnhurriedShare * TimeLimit,
            Details = answer.Details with { NamedFiles = seen },
        };
    }

    private (ProcessOutput Output, Snapshot After, string[] Doubtful) RunWatched(
        TrialInput input,
        IReadOnlyDictionary<string, string> startHashes
    )
    {
        Snapshot before = Files.Look();
        Files.RequireSameInputs(before, before);
        ProcessOutput output = input.View is { } view ? Run(input, view.InstancePath) : RunOnOwnCopy(input);
        Snapshot after = Files.Look();
        Files.RequireSameInputs(before, after);
        return (output, after, Files.Doubtful(before, after, startHashes));
    }

    /// <summary>Each trial has its own instance file, so that no program can spoil another's.</summary>
    private ProcessOutput RunOnOwnCopy(TrialInput input)
    {
        Directory.CreateDirectory(input.ScratchFolder);
        string path = Path.Join(input.ScratchFolder, $"{Guid.NewGuid():N}.json");
        try
        {
            InstanceJson.Write(path, input.Objective, flushToDisk: false);
            return Run(input, path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private ProcessOutput Run(TrialInput input, string instancePath)
    {
        var variables = ThreadVariables.ToDictionary(name => name, string? (_) => "1");
        variables[TimeLimitVariable] = InvariantText.Invariant($"{TimeLimit.TotalSeconds}");
        string[] words = [Command.Program, .. Command.Words[1..], instancePath, $"{input.Seed}"];
        input.View?.Errors.WriteLine(SafeText.Visible(ForAShell(words, variables)));
        var process = new ChildProcess(words, Command.Folder, TimeLimit)
        {
            OutputCharacters = (int)
                Math.Min(MostCharacters, TraceCharacters + ((long)CharactersPerNumber * input.Objective.Dimension)),
            Variables = variables,
            IsContained = true,
            Echo = (input.View?.Output, input.View?.Errors),
        };
        try
        {
            return process.Run(input.Cancellation);
        }
        catch (Win32Exception exception)
        {
            throw new TrialFailedException(
                $"'{Command.Words[0]}' could not be started: {new Win32Exception(exception.NativeErrorCode).Message}. "
                    + $"Check that it is a program for this machine."
            );
        }
    }

    private string ForAShell(string[] words, Dictionary<string, string?> variables) =>
        $"cd {ShellText.Quote(Command.Folder)} && "
        + string.Join(' ', variables.Select(pair => $"{pair.Key}={pair.Value}").Concat(words.Select(ShellText.Quote)));
}
