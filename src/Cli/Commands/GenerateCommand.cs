using System.CommandLine;
using BiGreedy.Formats;
using BiGreedy.Generators;

namespace BiGreedy.Cli;

internal static class GenerateCommand
{
    public static Command Create()
    {
        var family = new Argument<string>("FAMILY") { Description = string.Join(", ", Instances.Families) };
        Option<string> size = Flag.WithValue("n", "N", $"The number of variables ({Instances.DefaultSize}).");
        Option<string> rows = Flag.WithValue("rows", "M", "For a family with constraints, their number (half of N).");
        Option<string> seed = Flag.Seed();
        Option<string> output = Flag.WithValue("out", "FILE", "Where to write it.");
        output.Required = true;
        var command = new Command("generate", "Write a seeded instance to a file.")
        {
            family,
            size,
            rows,
            seed,
            output,
        };
        command.SetAction(parsed =>
        {
            string chosen = parsed.Choice(family, Instances.Families);
            string path = parsed.GetRequiredValue(output);
            AtomicFile.RequireWritable(path);
            string arguments = ProblemKinds.Write(
                path,
                Instances.GenerateWithRows(
                    chosen,
                    parsed.Count(size) ?? Instances.DefaultSize,
                    parsed.Count(rows),
                    parsed.Integer(seed) ?? Seeds.Default
                )
            );
            Console.Error.WriteLine(SafeText.Visible($"Solve it with: bigreedy solve {arguments}"));
            return ExitCode.Done;
        });
        return command;
    }
}
