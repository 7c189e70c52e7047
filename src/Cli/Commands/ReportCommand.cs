using System.CommandLine;
using BiGreedy.Formats;
using BiGreedy.Harness;

namespace BiGreedy.Cli;

internal static class ReportCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "A folder that run or table1 wrote, finished or not.",
        };
        var command = new Command("report", "Write the report of a results folder.") { folder };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(folder);
            StudyResults.Open(path).WriteReport();
            Console.WriteLine(SafeText.Visible(Path.Join(path, Report.FileName)));
            return ExitCode.Done;
        });
        return command;
    }
}
