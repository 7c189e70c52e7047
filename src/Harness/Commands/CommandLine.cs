using System.Text.RegularExpressions;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>A command's words, and what they show of the files that it uses.</summary>
internal sealed partial class CommandLine
{
    /// <exception cref="InvalidProblemException">The program or its script does not exist.</exception>
    public CommandLine(string[] words, string folder)
    {
        (Words, Folder) = (words, folder);
        Program = FindProgram();
        if (Script() is { } script && !Path.Exists(PathOf(script)))
        {
            throw new InvalidProblemException(
                $"There is no script '{SafeText.Excerpt(script, 200)}'. Give its path relative to the definition."
            );
        }
    }

    public string[] Words { get; }

    /// <summary>The definition's folder, where the command starts.</summary>
    public string Folder { get; }

    /// <summary>The full path of what is run, and so of what is hashed.</summary>
    public string Program { get; }

    public bool IsPython => Path.GetFileName(Program).StartsWith("python", StringComparison.Ordinal);

    /// <summary>The module of "python3 -m module", wherever that stands.</summary>
    public string? PythonModule =>
        PythonWithModule().Match(string.Join(' ', Words)) is { Success: true } match ? match.Groups[1].Value : null;

    public string PathOf(string name) => Path.GetFullPath(Path.Combine(Folder, name));

    /// <summary>Relative inside the definition's folder, so that the folder can be moved.</summary>
    public string NameOf(string path) =>
        Path.GetRelativePath(Folder, path) is var name && name.StartsWith("..", StringComparison.Ordinal) ? path : name;

    /// <summary>
    /// The arguments that could be files, with those of "--flag=file", but for plain logs and outputs.
    /// </summary>
    public IEnumerable<(string Name, string Flag)> Arguments()
    {
        IEnumerable<(string Name, string Flag)> whole = Words.Skip(1).Zip(Words);
        IEnumerable<(string Name, string Flag)> assigned = Words
            .Skip(1)
            .Select(word => word.Split('=', 2))
            .Where(parts => parts.Length == 2)
            .Select(parts => (parts[1], $"--{parts[0].TrimStart('-')}"));
        return whole
            .Concat(assigned)
            .Where(word => word.Name.Length > 0 && !OutputFlag().IsMatch(word.Flag))
            .Where(word => !word.Name.EndsWith(".log", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The names of code and settings, which no command writes, even inside "sh -c '…'".</summary>
    public IEnumerable<string> CertainInputs() =>
        Arguments()
            .Where(word => SettingsFlag().IsMatch(word.Flag) || word.Name == Script() || IsCodeOrSettings(word.Name))
            .Select(word => word.Name)
            .Concat(Words.Skip(1).SelectMany(word => ShellSeparator().Split(word)).Where(IsCodeOrSettings));

    private bool IsCodeOrSettings(string name) =>
        ScriptName().IsMatch(name)
        || SettingsName().IsMatch(name)
        || (!OperatingSystem.IsWindows() && !Path.HasExtension(name) && ProgramPath.InFolder(Folder, name) is not null);

    private string FindProgram()
    {
        string name = Words[0];
        bool isBare = !name.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar);
        string quoted = $"'{SafeText.Excerpt(name, 200)}'";
        return ProgramPath.InFolder(Folder, name)
            ?? (isBare ? ProgramPath.OnPath(name) : null)
            ?? throw new InvalidProblemException(
                File.Exists(PathOf(name))
                    ? $"The program {quoted} is not executable. Make it so with chmod +x, or put its interpreter first."
                    : $"There is no program {quoted}{(isBare ? ", beside the definition or on the PATH" : "")}. "
                        + "Install it, or give its path relative to the definition."
            );
    }

    /// <summary>Only a known interpreter must find its script here: docker or ssh would look elsewhere.</summary>
    private string? Script()
    {
        if (!Interpreter().IsMatch(Path.GetFileName(Program)))
        {
            return null;
        }

        string[] beforeCode = [.. Words.Skip(1).TakeWhile(word => !InlineCodeFlag().IsMatch(word))];
        return beforeCode is [string first, ..] && !first.StartsWith('-') && !HasSubcommands().IsMatch(Program)
            ? first
            : Array.Find(beforeCode, word => !word.StartsWith('-') && ScriptName().IsMatch(word));
    }

    [GeneratedRegex(
        @"^(python[\d.]*|pypy3?|Rscript|julia|(ba|da|z)?sh|node|ruby|perl|lua|octave|java|dotnet)(\.exe)?$"
    )]
    private static partial Regex Interpreter();

    /// <summary>Their first argument may be a verb or a class.</summary>
    [GeneratedRegex(@"(java|dotnet)(\.exe)?$")]
    private static partial Regex HasSubcommands();

    [GeneratedRegex(@"^(-[a-zA-Z]{0,3}[ceEm]|--eval)$")]
    private static partial Regex InlineCodeFlag();

    [GeneratedRegex(@"\bpython[\d.]*(?:\.exe)?(?: -[a-zA-Z]+)* -[a-zA-Z]*m ([\w.]+)")]
    private static partial Regex PythonWithModule();

    [GeneratedRegex(@"\.(py|r|jl|sh|m|js|rb|pl|lua|jar|dll|exe|ps1|cs)$", RegexOptions.IgnoreCase)]
    private static partial Regex ScriptName();

    [GeneratedRegex(@"\.(ya?ml|toml|ini|cfg|conf)$", RegexOptions.IgnoreCase)]
    private static partial Regex SettingsName();

    [GeneratedRegex("^--?(conf|cfg|param|setting|option)", RegexOptions.IgnoreCase)]
    private static partial Regex SettingsFlag();

    [GeneratedRegex("^--?(log|out|output)([-_]?(file|path))?$", RegexOptions.IgnoreCase)]
    private static partial Regex OutputFlag();

    [GeneratedRegex("""[\s;&|()<>='"]+""")]
    private static partial Regex ShellSeparator();
}
