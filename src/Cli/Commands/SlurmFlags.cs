using System.CommandLine;
using BiGreedy.Harness;

namespace BiGreedy.Cli;

/// <summary>The options of run that concern a cluster.</summary>
internal sealed class SlurmFlags
{
    private readonly Option<bool> slurm = Flag.Switch(
        "slurm",
        "Submit the missing trials as Slurm job arrays, and wait."
    );

    /// <summary>These go to sbatch under their own names.</summary>
    private readonly Option<string>[] resources =
    [
        Flag.WithValue("partition", "NAME", "[slurm] The partition."),
        Flag.WithValue("account", "NAME", "[slurm] The account to charge."),
        Flag.WithValue("qos", "NAME", "[slurm] The quality of service."),
        Flag.WithValue("time", "TIME", "[slurm] Each task's time limit, as sbatch takes it."),
        Flag.WithValue("mem", "SIZE", "[slurm] Each task's memory, such as 2G."),
    ];

    private readonly Option<string> cpus = Flag.WithValue(
        "cpus-per-task",
        "N",
        "[slurm] The processors that each task gets."
    );
    private readonly Option<string> concurrency = Flag.WithValue(
        "concurrency",
        "N",
        "[slurm] The most tasks running at a time."
    );
    private readonly Option<string> maxTasks = Flag.WithValue(
        "max-tasks",
        "N",
        $"[slurm] The most tasks in the queue at a time ({SlurmRun.DefaultMaxTasks})."
    );

    private Option<string>[] Settings => [.. resources, cpus, concurrency, maxTasks];

    public void AddTo(Command command) => Array.ForEach<Option>([slurm, .. Settings], command.Add);

    /// <summary>Null for a run on this machine.</summary>
    public SlurmOptions? Read(ParseResult parsed)
    {
        if (!parsed.GetValue(slurm))
        {
            return Array.Find(Settings, option => parsed.GetValue(option) is not null) is { } idle
                ? throw new InvalidProblemException(
                    $"{idle.Name} and its like apply to a cluster. Add --slurm, or leave it out."
                )
                : null;
        }

        List<string> flags =
        [
            .. resources
                .Where(option => parsed.GetValue(option) is not null)
                .Select(option => $"{option.Name}={parsed.GetValue(option)}"),
        ];
        flags.AddRange(parsed.Count(cpus) is { } count ? [$"{cpus.Name}={count}"] : []);
        return new SlurmOptions(flags, parsed.Count(concurrency), parsed.Count(maxTasks));
    }
}
