using System.Collections.Concurrent;
using System.Text;
using Snapshot = System.Collections.Generic.Dictionary<string, BiGreedy.Harness.FileState?>;

namespace BiGreedy.Harness;

/// <summary>
/// Watches a command's files, so that no record stands for code or data that did not make it. The inputs are certain,
/// and go into the fingerprint. Any other file that the command names is input unless the command writes it.
/// </summary>
internal sealed class CommandFiles
{
    /// <summary>A larger input is data, and is not searched for a word.</summary>
    private const long LargestSearched = 100_000_000;

    /// <summary>The system's programs differ between a cluster's nodes, and are nobody's work in progress.</summary>
    private static readonly string[] SystemFolders = ["/usr/bin/", "/bin/"];

    private readonly CommandLine command;
    private readonly string[] inputs;
    private readonly string[] named;
    private readonly Snapshot atStart;
    private readonly ConcurrentDictionary<string, bool> written = [];
    private Snapshot latest = [];

    /// <param name="command">The command.</param>
    /// <param name="declaredInputs">The full paths of the files that the definition says it depends on.</param>
    /// <param name="declaredOutputs">The full paths of those that it says the command writes.</param>
    public CommandFiles(CommandLine command, IEnumerable<string> declaredInputs, IReadOnlyList<string> declaredOutputs)
    {
        this.command = command;
        IEnumerable<string> certain = command
            .CertainInputs()
            .Select(command.PathOf)
            .Prepend(command.Program)
            .Where(path => ProgramPath.Target(path) is { } file && !IsSystemProgram(file))
            .Concat(PythonSources.OfModule(command))
            .Concat(declaredInputs);
        inputs = NamesOf(PythonSources.WithImports(certain).Except(declaredOutputs));
        named =
        [
            .. NamesOf(command.Arguments().Select(word => command.PathOf(word.Name)).Except(declaredOutputs))
                .Except(inputs),
        ];
        atStart = Look();
    }

    /// <summary>The inputs' names and contents.</summary>
    public string Fingerprint => Fingerprints.Of(inputs.Select(name => $"{name} {atStart[name]?.Hash}"));

    /// <summary>The hashes of the other files, where they existed at the start.</summary>
    public Dictionary<string, string> NamedHashes => HashesOf(atStart);

    public bool InputsMention(string word) =>
        inputs.Any(name =>
            atStart[name] is { Length: > 0 and < LargestSearched }
            && File.ReadAllBytes(command.PathOf(name)).AsSpan().IndexOf(Encoding.UTF8.GetBytes(word)) >= 0
        );

    public Snapshot Look()
    {
        Snapshot earlier = latest;
        return latest = inputs
            .Concat(named)
            .ToDictionary(
                name => name,
                name =>
                    written.ContainsKey(name)
                        ? null
                        : FileState.Of(command.PathOf(name), earlier.GetValueOrDefault(name))
            );
    }

    /// <summary>
    /// Fails the trial if an input is not what it was at the start, or was touched between two looks.
    /// </summary>
    public void RequireSameInputs(Snapshot before, Snapshot after)
    {
        if (
            Array.Find(inputs, name => before[name] != after[name] || after[name]?.Hash != atStart[name]?.Hash) is
            { } name
        )
        {
            throw Changed(name);
        }
    }

    /// <summary>
    /// The named files that changed between two looks, by the command's hand or by somebody else's. One that was
    /// absent or empty at the start held nothing to read, and so is output.
    /// </summary>
    public string[] Doubtful(Snapshot before, Snapshot after, IReadOnlyDictionary<string, string> startHashes)
    {
        TakeAsWritten(
            named.Where(name =>
                startHashes.GetValueOrDefault(name) is (null or FileState.Empty) and var hash
                && (after[name]?.Hash != hash || before[name] != after[name])
            )
        );
        return [.. named.Where(name => !written.ContainsKey(name) && before[name] != after[name])];
    }

    public void TakeAsWritten(IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            written[name] = true;
        }
    }

    /// <summary>The named files for a record. It fails the trial if one that was read is not what it was.</summary>
    public Dictionary<string, string> Seen(Snapshot after, IReadOnlyDictionary<string, string> startHashes)
    {
        Dictionary<string, string> seen = HashesOf(after);
        foreach (string name in named)
        {
            if (written.ContainsKey(name))
            {
                seen[name] = TrialDetails.Written;
            }
            else if (seen.GetValueOrDefault(name) != startHashes.GetValueOrDefault(name))
            {
                throw Changed(name);
            }
        }

        return seen;
    }

    private static TrialFailedException Changed(string name) =>
        new($"'{name}' changed during the run. Run again, or if the command writes it, list it in \"outputs\".");

    private static bool IsSystemProgram(FileInfo file) =>
        Array.Exists(SystemFolders, folder => file.FullName.StartsWith(folder, StringComparison.Ordinal));

    private string[] NamesOf(IEnumerable<string> paths) =>
        [.. paths.Select(command.NameOf).Distinct().Order(StringComparer.Ordinal)];

    private Dictionary<string, string> HashesOf(Snapshot files) =>
        named.Where(name => files[name] is not null).ToDictionary(name => name, name => files[name]?.Hash ?? "");
}
