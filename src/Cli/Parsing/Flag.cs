using System.CommandLine;
using BiGreedy.Formats;

namespace BiGreedy.Cli;

/// <summary>
/// Options whose values are parsed here, the same way in every locale, with a message that names the option.
/// </summary>
internal static class Flag
{
    public static Option<string> WithValue(string name, string argument, string help) =>
        new($"--{name}") { HelpName = argument, Description = help };

    public static Option<bool> Switch(string name, string help) =>
        new($"--{name}") { Description = help, Arity = ArgumentArity.Zero };

    public static Option<string> Seed() => WithValue("seed", "S", SolveOption.SeedHelp);

    public static int? Count(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? OptionValue.Named(option.Name, () => OptionValue.Count(text)) : null;

    public static long? Integer(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? OptionValue.Named(option.Name, () => OptionValue.Integer(text)) : null;

    public static string Choice(this ParseResult parsed, Argument<string> argument, IReadOnlyList<string> choices) =>
        OptionValue.Named(argument.Name, () => OptionValue.Choice(parsed.GetRequiredValue(argument), choices));
}
