using System.CommandLine;
using BiGreedy.Formats;

namespace BiGreedy.Cli;

/// <summary>Turns a faulty command line into one message, with the nearest known word where there is one.</summary>
internal static class Usage
{
    public static void RequireValid(ParseResult parsed, string[] args)
    {
        if (parsed.Action is HelpExamples)
        {
            return;
        }

        Command command = parsed.CommandResult.Command;
        string[] known = [.. command.Options.Select(option => option.Name).Append("--help")];
        if (command is RootCommand && args is [var word, ..] && !word.StartsWith('-') && !word.StartsWith('['))
        {
            throw new InvalidProblemException(
                $"The command '{SafeText.Excerpt(word)}' is unknown. "
                    + $"{Suggestion.For(word, command.Subcommands.Where(sub => !sub.Hidden).Select(sub => sub.Name))}"
            );
        }

        // The parser would take a mistyped option for a file's name.
        if (
            args.TakeWhile(arg => arg != "--")
                .Select(arg => arg.Split('=')[0])
                .FirstOrDefault(arg => arg.StartsWith("--", StringComparison.Ordinal) && !known.Contains(arg)) is
            { } unknown
        )
        {
            throw new InvalidProblemException(
                $"The option '{SafeText.Excerpt(unknown)}' is unknown. {Suggestion.For(unknown, known)}"
            );
        }

        if (parsed.Errors.Count > 0)
        {
            string usage = command is RootCommand ? "" : $" {command.Name}";
            string missing = string.Join(
                " and ",
                command
                    .Arguments.Where(argument => parsed.GetResult(argument)?.Tokens.Count is null or 0)
                    .Select(argument => argument.Name)
            );
            throw new InvalidProblemException(
                $"{(missing.Length > 0 ? $"{command.Name} needs {missing}." : parsed.Errors[0].Message)} See "
                    + $"'bigreedy{usage} --help'."
            );
        }
    }
}
