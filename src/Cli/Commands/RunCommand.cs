using System.CommandLine;
using BiGreedy.Formats;
using BiGreedy.Harness;

namespace BiGreedy.Cli;

internal sealed class RunCommand
{
    /// <summary>A longer summary would scroll away, so the ranking follows it.</summary>
    private const int MostRowsOnScreen = 40;

    private static readonly string[] ShownColumns =
    [
        "problem",
        "algorithm",
        "trials",
        "mean_value",
        "mean_gain",
        "gain_ci95",
        "share_of_gain",
        "median_seconds",
    ];

    private readonly Argument<string> definition = new("DEFINITION") { Description = "The study, as JSON." };
    private readonly Option<string> output = Flag.WithValue("out", "DIR", "The results folder (results/NAME).");
    private readonly StudyFlags flags = new();
    private readonly SlurmFlags slurmFlags = new();

    public static Command Create() => new RunCommand().Build();

    private static StudyResults RunOnCluster(
        Study study,
        string folder,
        SlurmOptions options,
        ProgressDisplay display,
        CancellationToken cancellation
    )
    {
        using var store = ResultFolder.Claim(folder, study.Plan);
        var run = new SlurmRun(study.Plan, store, options, display.Tell, cancellation);
        return StudyResults.After(() => run.Run(SlurmTaskCommand.Words(), display), store);
    }

    private static void Present(StudyRecords results)
    {
        ReportTable summary = StudyTables
            .Summary(results.Summary.Problems)
            .Only(column => ShownColumns.Contains(column.Key) || (column.Key == "failed" && results.Failures.Any()));
        Console.Write(TableExport.Terminal(summary));
        if (summary.Rows.Count > MostRowsOnScreen)
        {
            Console.Write($"\n{TableExport.Terminal(StudyTables.Ranking(results.Summary.Standings))}");
        }

        foreach (string warning in results.Warnings.Except(results.Plan.Warnings))
        {
            Console.Error.WriteLine(SafeText.Visible(warning));
        }
    }

    private Command Build()
    {
        var command = new Command("run", "Run a study, or continue it, and write its report.") { definition, output };
        flags.AddTo(command);
        slurmFlags.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        SlurmOptions? cluster = slurmFlags.Read(parsed);
        int threads = flags.Threads(parsed);
        var study = Study.Load(parsed.GetRequiredValue(definition));
        Func<StudyRecords, int> judge = flags.Judge(parsed, study.Setup.BaselinePath, () =>
            Baseline.Read(study.Setup.BaselinePath)
        );
        string folder = parsed.GetValue(output) ?? Path.Join("results", FileNames.Slug(study.Name));
        using var interruption = new Interruption();
        var display = new ProgressDisplay();
        study.Plan.Warnings.ToList().ForEach(display.Tell);
        StudyResults results = display.While(() =>
            cluster is null
                ? study.Run(folder, threads, display, interruption.Token)
                : RunOnCluster(study, folder, cluster, display, interruption.Token)
        );

        Present(results.Content);
        display.Tell(
            $"Ran {SafeText.Count(display.Study.Total, "trial")} and reused {study.Plan.Count - display.Study.Total}. "
                + $"The report is {Path.Join(folder, Report.FileName)}."
        );
        return judge(results.Content);
    }
}
