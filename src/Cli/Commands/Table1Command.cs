using System.CommandLine;
using BiGreedy.Formats;
using BiGreedy.Harness;

namespace BiGreedy.Cli;

internal sealed class Table1Command
{
    private const string DefinitionPath = "experiments/table1.json";
    private const string BaselinePath = "results/baseline.json";
    private const string DefaultFolder = "results";

    private readonly Option<string> output = Flag.WithValue(
        "out",
        "DIR",
        $"Where to write the table and the figures ({DefaultFolder}). "
            + $"With --check they are written only if this is given."
    );
    private readonly Option<string> seed = Flag.Seed();
    private readonly Option<string> trials = Flag.WithValue("trials", "T", "The trials of each problem (20).");
    private readonly Option<string> size = Flag.WithValue("n", "N", "The number of variables (100).");
    private readonly StudyFlags flags = new();

    public static Command Create() => new Table1Command().Build();

    /// <summary>The checkout's file where there is one, and otherwise the copy built into the tool.</summary>
    private static InputFile Open(string path) =>
        File.Exists(path)
            ? InputFile.Open(path)
            : new InputFile(
                typeof(Table1Command).Assembly.GetManifestResourceStream(Path.GetFileName(path)) ?? Stream.Null,
                Path.GetFileName(path)
            );

    private static void Present(StudyRecords results, bool isPaperSize, string? folder)
    {
        var paper = new PaperComparison(results.Summary);
        string incomparable =
            $"The paper has n = {PaperComparison.PaperSize}, so these values cannot be compared with it.";
        Console.WriteLine(TableExport.Terminal(Table1Files.Table(results)));
        Console.WriteLine(
            isPaperSize
                ? $"{TableExport.Terminal(paper.Cells)}\n{TableExport.Terminal(paper.Pairs)}\n"
                    + string.Join('\n', paper.Verdict())
                : incomparable
        );
        if (folder is not null)
        {
            Table1Files.Write(results, folder, isPaperSize ? paper.Markdown() : $"{incomparable}\n");
            Console.Error.WriteLine(SafeText.Visible($"Wrote the table, the comparison and the figures to {folder}."));
        }
    }

    private Command Build()
    {
        var command = new Command("table1", "Reproduce the paper's Table 1 and Figure 2.")
        {
            output,
            seed,
            trials,
            size,
        };
        flags.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        using InputFile definition = Open(DefinitionPath);
        StudySetup study = DefinitionReader.Read(
            definition,
            new DefinitionOverrides
            {
                Seed = parsed.Integer(seed),
                Trials = parsed.Count(trials),
                Size = parsed.Count(size),
            }
        );
        Func<StudyRecords, int> judge = flags.Judge(parsed, BaselinePath, () =>
        {
            using InputFile file = Open(BaselinePath);
            return Baseline.Read(file);
        });

        // A check alone leaves the committed results as they are.
        string? folder = parsed.GetValue(output) ?? (flags.Checks(parsed) ? null : DefaultFolder);
        using var interruption = new Interruption();
        using ResultFolder? claimed = folder is null ? null : ResultFolder.Claim(folder, study.Plan);
        IRecordStore store = (IRecordStore?)claimed ?? new MemoryStore(study.Plan);
        var display = new ProgressDisplay();

        // The table and the figures hold no times, so nothing is warmed up for them.
        var runner = new TrialRunner(study, flags.Threads(parsed), display, interruption.Token) { IsTimed = false };
        StudyRecords results = display.While(RunAll, quietMilliseconds: 0);
        Present(
            results,
            study.Problems.All(problem => problem is GeneratedProblem { Size: PaperComparison.PaperSize }),
            folder
        );
        return judge(results);

        // Every trial is computed afresh: a reproduction or a check that reused records would show nothing.
        StudyRecords RunAll()
        {
            runner.Run([.. study.Plan.All()], store);
            return new StudyRecords(study.Plan, claimed?.WriteManifest() ?? store.LoadAll());
        }
    }
}
