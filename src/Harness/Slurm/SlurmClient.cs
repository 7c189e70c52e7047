using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;

namespace BiGreedy.Harness;

/// <summary>What to ask of the cluster.</summary>
/// <param name="Resources">Flags for sbatch, such as --time=30.</param>
/// <param name="Concurrency">The most tasks that run at a time.</param>
/// <param name="MaxTasks">The most tasks that are in the queue at a time.</param>
internal sealed record SlurmOptions(IReadOnlyList<string> Resources, int? Concurrency, int? MaxTasks);

/// <summary>One of Slurm's commands ran and failed.</summary>
internal sealed partial class SlurmException(string program, string cause)
    : InvalidProblemException(
        $"Slurm's {program} failed: {cause.TrimEnd('.')}. "
            + $"Check the cluster and the resources asked for, or leave out --slurm."
    )
{
    public string Cause => cause;

    /// <summary>Whether the controller did not answer, as opposed to saying no.</summary>
    public bool IsOutage => Outage().IsMatch(cause);

    /// <summary>
    /// Each task of an array counts against the jobs that a user may have in the queue. Slurm uses the same sentence
    /// for a limit on one job, but then names that too.
    /// </summary>
    public bool IsSubmitLimit => SubmitLimit().IsMatch(cause) && !cause.Contains("PerJob", StringComparison.Ordinal);

    [GeneratedRegex("timed out|Unable to contact|connection|Zero Bytes|temporarily|standby", RegexOptions.IgnoreCase)]
    private static partial Regex Outage();

    [GeneratedRegex("(Max|Grp)Submit|job submit limit", RegexOptions.IgnoreCase)]
    private static partial Regex SubmitLimit();
}

/// <summary>Calls Slurm's own commands for the jobs of one name.</summary>
internal sealed partial class SlurmClient(string jobName, string folder, CancellationToken cancellation)
{
    /// <summary>Slurm's own default for MaxArraySize.</summary>
    public const int UsualArrayLimit = 1001;

    private static readonly TimeSpan CallLimit = TimeSpan.FromMinutes(2);

    /// <summary>A user's defaults for these commands would hide tasks from them, or have them wait.</summary>
    private static readonly string[] UnwantedVariables = ["SQUEUE_", "SCANCEL_", "SBATCH_WAIT"];

    /// <summary>Where sbatch sends jobs, if not to the local cluster. The other commands must be told.</summary>
    private string? clusters = Environment.GetEnvironmentVariable("SBATCH_CLUSTERS");

    private string[] ClusterFlag => string.IsNullOrEmpty(clusters) ? [] : [$"--clusters={clusters}"];

    /// <summary>
    /// The most tasks in one array: indexes stay below MaxArraySize, and other users keep room under MaxJobCount.
    /// </summary>
    public int ArrayLimit()
    {
        IEnumerable<int> limits = ArraySetting()
            .Matches(Call(["scontrol", .. ClusterFlag, "show", "config"]))
            .Select(match =>
                int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)
                / (match.Groups[1].Value == "MaxJobCount" ? 2 : 1)
            );
        return Math.Max(1, limits.DefaultIfEmpty(UsualArrayLimit).Min());
    }

    /// <summary>
    /// Submits some tasks as an array, and returns its job id. A requeued task appends to its log, and skips the trials
    /// that it has stored.
    /// </summary>
    public string Submit(string script, int first, int count, SlurmOptions options)
    {
        string[] words =
        [
            "sbatch",
            "--parsable",
            $"--job-name={jobName}",
            $"--array={first}-{first + count - 1}{(options.Concurrency is { } most ? $"%{most}" : "")}",
            "--ntasks=1",
            "--requeue",
            "--open-mode=append",
            $"--output={folder.Replace("%", "%%", StringComparison.Ordinal)}/%A_%a.log",
            .. options.Resources,
            script,
        ];

        // It is not interrupted, or a job could arrive after the others have been cancelled.
        string[] answer = Call(words, CancellationToken.None).Trim().Split('\n')[^1].Split(';');
        clusters = answer.ElementAtOrDefault(1) ?? clusters;
        return answer[0];
    }

    /// <summary>The tasks that the controller still remembers. It forgets one some minutes after its end.</summary>
    public List<SlurmTask> Tasks()
    {
        string[] words =
        [
            "squeue",
            .. ClusterFlag,
            "--noheader",
            "--array",
            "--all",
            "--states=all",
            $"--name={jobName}",
            "--format=%F|%K|%T|%r",
        ];
        return
        [
            .. Lines(Call(words))
                .Select(line => line.Split('|', 4))
                .Where(fields => fields.Length == 4)
                .Select(fields => new SlurmTask(fields[0], Index(fields[1]), fields[2], fields[3])),
        ];
    }

    /// <summary>A second opinion on a job that squeue does not show. It has no tasks if it is forgotten.</summary>
    public List<SlurmTask> TasksOf(string job)
    {
        try
        {
            return
            [
                .. Lines(Call(["scontrol", .. ClusterFlag, "--oneliner", "show", "job", job]))
                    .Where(line => Field(line, "JobState").Length > 0)
                    .Select(line => new SlurmTask(
                        job,
                        Index(Field(line, "ArrayTaskId")),
                        Field(line, "JobState"),
                        Field(line, "Reason")
                    )),
            ];
        }
        catch (SlurmException refusal) when (!refusal.IsOutage)
        {
            return [];
        }

        static string Field(string line, string name) => Regex.Match(line, $@"\b{name}=(\S+)").Groups[1].Value;
    }

    public void CancelAll()
    {
        try
        {
            Call(["scancel", .. ClusterFlag, $"--name={jobName}"], CancellationToken.None);
        }
        catch (SlurmException failure)
        {
            throw new InvalidProblemException(
                $"The tasks could not be cancelled ({failure.Cause}), and may still run. "
                    + $"End them with scancel --name={jobName}."
            );
        }
    }

    private static string[] Lines(string text) =>
        text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static int Index(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int index) ? index : -1;

    [GeneratedRegex(@"\b(MaxArraySize|MaxJobCount|max_array_tasks)\s*=\s*([0-9]{1,9})")]
    private static partial Regex ArraySetting();

    private string Call(string[] words, CancellationToken? stop = null)
    {
        var process = new ChildProcess(words, folder, CallLimit)
        {
            Variables = Environment
                .GetEnvironmentVariables()
                .Keys.OfType<string>()
                .Where(name =>
                    Array.Exists(UnwantedVariables, start => name.StartsWith(start, StringComparison.Ordinal))
                )
                .ToDictionary(name => name, string? (_) => null),
        };
        try
        {
            ProcessOutput output = process.Run(stop ?? cancellation);
            return output.ExitCode == 0
                ? output.Text
                : throw new SlurmException(
                    words[0],
                    output.ExitCode is null ? "it timed out" : output.Errors.ReplaceLineEndings(" ")
                );
        }
        catch (Win32Exception)
        {
            throw new InvalidProblemException(
                $"Slurm's {words[0]} could not be started. Run this where Slurm is installed, or leave out --slurm."
            );
        }
    }
}
