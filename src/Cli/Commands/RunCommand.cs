using System.CommandLine;
using BiGreedy.Formats;
using BiGreedy.Harness;

namespace BiGreedy.Cli;

internal sealed class RunCommand
{
    private readonly Argument<string> definition = new("DEFINITION") { Description = "The study, as JSON." };
    private readonly Option<string> output = Flag.WithValue("out", "DIR", "The results folder (results/NAME).");
    private readonly StudyFlags flags = new();
    private readonly Option<bool> slurm = Flag.Switch(
        "slurm",
        "Submit the missing trials as a Slurm job array, and wait."
    );
    private readonly Option<string> partition = Flag.WithValue("partition", "NAME", "[slurm] The partition.");
    private readonly Option<string> time = Flag.WithValue(
        "time",
        "TIME",
        "[slurm] Each task's time limit, as sbatch takes it."
    );
    private readonly Option<string> memory = Flag.WithValue("mem", "SIZE", "[slurm] Each task's memory, such as 2G.");
    private readonly Option<string> concurrency = Flag.WithValue(
        "concurrency",
        "N",
        "[slurm] The most tasks at a time."
    );

    public static Command Create() => new RunCommand().Build();

    private Command Build()
    {
        var command = new Command("run", "Run a study, or continue it, and write its report.") { definition, output };
        flags.AddTo(command);
        Array.ForEach<Option>([slurm, partition, time, memory, concurrency], command.Add);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var resources = new SlurmOptions(
            parsed.GetValue(partition),
            parsed.GetValue(time),
            parsed.GetValue(memory),
            parsed.Count(concurrency)
        );
        if (!parsed.GetValue(slurm) && resources != new SlurmOptions(null, null, null, null))
        {
            throw new InvalidProblemException(
                "--partition, --time, --mem and --concurrency apply to a cluster. Add --slurm, or leave them out."
            );
        }

        string path = parsed.GetRequiredValue(definition);
        int threads = flags.Threads(parsed);
        var study = Study.Load(path);
        Func<StudyRecords, int> judge = flags.Judge(parsed, study.Setup.BaselinePath, () =>
            Baseline.Read(study.Setup.BaselinePath)
        );
        string folder = parsed.GetValue(output) ?? Path.Join("results", FileNames.Slug(study.Name));
        using var interruption = new Interruption();
        var display = new ProgressDisplay();
        StudyRecords results = display
            .While(() =>
                parsed.GetValue(slurm)
                    ? new SlurmRun(study, path, SlurmTaskCommand.Words(), resources).Run(
                        folder,
                        display,
                        interruption.Token
                    )
                    : study.Run(folder, threads, display, interruption.Token)
            )
            .Content;

        Console.Write(
            TableExport.Terminal(
                StudyTables
                    .Summary(results.Summary.Problems)
                    .Only(column =>
                        column.Key
                            is "problem"
                                or "algorithm"
                                or "trials"
                                or "mean_value"
                                or "mean_gain"
                                or "gain_ci95"
                                or "share_of_gain"
                                or "median_seconds"
                    )
            )
        );
        Console.Error.WriteLine(
            SafeText.Visible(
                $"Ran {SafeText.Count(display.Study.Total, "trial")} and reused "
                    + $"{study.Plan.Count - display.Study.Total}. "
                    + $"The report is {Path.Join(folder, Report.FileName)}."
            )
        );
        return judge(results);
    }
}
