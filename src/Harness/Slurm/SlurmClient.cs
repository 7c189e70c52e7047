using System.Globalization;
using System.Text.RegularExpressions;

namespace BiGreedy.Harness;

/// <summary>The resources to ask for, in sbatch's own notation.</summary>
internal sealed record SlurmOptions(string? Partition, string? Time, string? Memory, int? Concurrency);

/// <summary>An array task as squeue shows it.</summary>
internal sealed record SlurmTask(string Job, int Index, string State, string Reason)
{
    // Every other state, REQUEUED and COMPLETING among them, means that the task may still write.
    private static readonly string[] FinalStates =
    [
        "BOOT_FAIL",
        "CANCELLED",
        "COMPLETED",
        "DEADLINE",
        "FAILED",
        "NODE_FAIL",
        "OUT_OF_MEMORY",
        "PREEMPTED",
        "TIMEOUT",
    ];

    public bool HasEnded => FinalStates.Contains(State);

    /// <summary>Slurm accepts a job that exceeds its partition's limits, and leaves it pending for ever.</summary>
    public bool CanNeverStart =>
        State == "PENDING"
        && Reason is "PartitionTimeLimit" or "PartitionNodeLimit" or "PartitionConfig" or "BadConstraints";
}

/// <summary>Calls Slurm's own commands for the jobs of one name.</summary>
internal sealed partial class SlurmClient(string jobName, string folder)
{
    private static readonly ProcessLimits Limits = new(TimeSpan.FromMinutes(2), 1 << 26);

    /// <summary>
    /// The most tasks in one array: indexes stay below MaxArraySize, and other users keep room under MaxJobCount.
    /// </summary>
    public int ArrayLimit() =>
        Math.Max(
            1,
            ArraySetting()
                .Matches(Call("scontrol", "show", "config"))
                .Select(match =>
                    int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)
                    / (match.Groups[1].Value == "MaxJobCount" ? 2 : 1)
                )
                .DefaultIfEmpty(1001)
                .Min()
        );

    /// <summary>
    /// Submits an array and returns its job id. A requeued task appends to its log, and skips the trials that it has
    /// stored.
    /// </summary>
    public string Submit(string script, int tasks, SlurmOptions options)
    {
        string?[] resources =
        [
            Flag("partition", options.Partition),
            Flag("time", options.Time),
            Flag("mem", options.Memory),
        ];
        string logFolder = folder.Replace("%", "%%", StringComparison.Ordinal);
        string array = $"--array=0-{tasks - 1}{(options.Concurrency is { } most ? $"%{most}" : "")}";
        string answer = Call([
            "sbatch",
            "--parsable",
            $"--job-name={jobName}",
            array,
            "--ntasks=1",
            "--requeue",
            "--open-mode=append",
            $"--output={logFolder}/%A_%a.log",
            .. resources.OfType<string>(),
            script,
        ]);
        return answer.Trim().Split('\n')[^1].Split(';')[0];

        static string? Flag(string name, string? value) => value is null ? null : $"--{name}={value}";
    }

    /// <summary>The tasks that the controller still remembers. It forgets one some minutes after its end.</summary>
    public List<SlurmTask> Tasks() =>
        [
            .. Call(
                    "squeue",
                    "--noheader",
                    "--array",
                    "--all",
                    "--states=all",
                    $"--name={jobName}",
                    "--format=%F|%K|%T|%r"
                )
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => line.Split('|', 4))
                .Where(fields => fields.Length == 4)
                .Select(fields => new SlurmTask(
                    fields[0],
                    int.TryParse(fields[1], CultureInfo.InvariantCulture, out int index) ? index : -1,
                    fields[2],
                    fields[3]
                )),
        ];

    public void CancelAll() => Call("scancel", $"--name={jobName}");

    [GeneratedRegex(@"\b(MaxArraySize|MaxJobCount|max_array_tasks)\s*=\s*([0-9]{1,9})")]
    private static partial Regex ArraySetting();

    private string Call(params string[] words)
    {
        try
        {
            ProcessOutput output = ChildProcess.Run(words, folder, Limits, CancellationToken.None);
            return output.ExitCode == 0
                ? output.Text
                : throw new TrialFailedException(output.Errors.ReplaceLineEndings(" "));
        }
        catch (TrialFailedException exception)
        {
            throw new InvalidProblemException(
                $"Slurm's {words[0]} failed: {exception.Message.TrimEnd('.')}. "
                    + $"Check the cluster and the resources asked for, or leave out --slurm."
            );
        }
    }
}
