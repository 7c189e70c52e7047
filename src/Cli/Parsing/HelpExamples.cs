using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using BiGreedy.Formats;

namespace BiGreedy.Cli;

/// <summary>Ends the help with examples.</summary>
internal sealed class HelpExamples(HelpAction help) : SynchronousCommandLineAction
{
    private static readonly string[] Examples =
    [
        .. ProblemKinds.All.Select(kind => $"solve {kind.Name} {kind.Example}"),
        "generate nqp-weak --n 100 --out problem.json",
        "table1 --check",
        "run study.json --out results/study",
        "report results/study",
        "replay results/study --problem weak --algorithm mine --trial 3",
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        foreach (HelpOption option in root.Options.OfType<HelpOption>())
        {
            option.Action = option.Action is HelpAction help ? new HelpExamples(help) : option.Action;
        }
    }

    public override int Invoke(ParseResult parseResult)
    {
        int code = help.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        Console.WriteLine("Examples:");
        foreach (
            string example in Examples.Where(example =>
                command is RootCommand || example.StartsWith(command.Name, StringComparison.Ordinal)
            )
        )
        {
            Console.WriteLine($"  bigreedy {example}");
        }

        return code;
    }
}
