using System.Text.RegularExpressions;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Finds the Python code that a command runs without naming its files.</summary>
internal static partial class PythonSources
{
    private const string FindModule = """
        import importlib.util, sys
        spec = importlib.util.find_spec(sys.argv[1])
        print(*(spec.submodule_search_locations or [spec.origin]) if spec else [], sep="\n")
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>The file of the module after -m, or all those of its package.</summary>
    public static List<string> OfModule(CommandLine command)
    {
        if (command.PythonModule?.Split('.')[0] is not { Length: > 0 } top)
        {
            return [];
        }

        List<string> beside = Named(command.Folder, top);
        return beside.Count > 0 || !command.IsPython ? beside : AskInterpreter(command, top);
    }

    /// <summary>The files with what they import from their own folders, and so on.</summary>
    public static HashSet<string> WithImports(IEnumerable<string> files)
    {
        HashSet<string> found = [];
        Queue<string> open = new(files);
        while (open.TryDequeue(out string? path))
        {
            if (found.Add(path) && path.EndsWith(".py", StringComparison.Ordinal))
            {
                string folder = Path.GetDirectoryName(path) ?? "";
                Import()
                    .Matches(File.ReadAllText(path))
                    .SelectMany(import => import.Groups["name"].Captures)
                    .SelectMany(name => Named(folder, name.Value))
                    .ToList()
                    .ForEach(open.Enqueue);
            }
        }

        return found;
    }

    private static List<string> Named(string folder, string module) =>
        [.. FilesAt(Path.Join(folder, module + ".py")), .. FilesAt(Path.Join(folder, module), onlyFolder: true)];

    private static string[] FilesAt(string path, bool onlyFolder = false) =>
        Directory.Exists(path)
            ? Directory.GetFiles(path, "*.py", new EnumerationOptions { RecurseSubdirectories = true })
        : !onlyFolder && ProgramPath.Target(path) is not null ? [path]
        : [];

    /// <summary>Only it knows where a package is installed. Finding one runs none of its code.</summary>
    private static List<string> AskInterpreter(CommandLine command, string module)
    {
        var asking = new ChildProcess([command.Program, "-c", FindModule, module], command.Folder, Patience);
        ProcessOutput answer = asking.Run(CancellationToken.None);
        string[] places = answer.Text.Split(
            '\n',
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        return answer.ExitCode == 0 && places.Length == 0
            ? throw new InvalidProblemException(
                $"{command.Words[0]} has no module {SafeText.Quoted(module)}. "
                    + $"Install it, or put it beside the definition."
            )
            : [.. places.SelectMany(place => FilesAt(command.PathOf(place)))];
    }

    [GeneratedRegex(
        @"(^|;)[ \t]*(from[ \t]+(?<name>\w+)|import[ \t]+(?<name>\w+)([^,;\n]*,[ \t]*(?<name>\w+))*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Import();
}
