using System.CommandLine;
using BiGreedy.Harness;

namespace BiGreedy.Cli;

/// <summary>What a Slurm array task runs. Users never call it.</summary>
internal static class SlurmTaskCommand
{
    private const string Name = "slurm-task";

    /// <summary>The words that start this command, whether this process is the executable or the dotnet host.</summary>
    public static string[] Words() =>
        Environment.ProcessPath is { } program && Path.GetFileNameWithoutExtension(program) != "dotnet"
            ? [program, Name]
            : [Environment.ProcessPath ?? "dotnet", Path.Join(AppContext.BaseDirectory, "bigreedy.dll"), Name];

    public static Command Create()
    {
        var batch = new Argument<string>("BATCH");
        var index = new Argument<int>("INDEX");
        var command = new Command(Name) { batch, index };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            using var interruption = new Interruption();
            SlurmTaskRun.Run(parsed.GetRequiredValue(batch), parsed.GetRequiredValue(index), interruption.Token);
            return ExitCode.Done;
        });
        return command;
    }
}
