using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>What was run in a folder, by what, and on what.</summary>
internal sealed record Manifest(
    int FormatVersion,
    string ProductVersion,
    string Runtime,
    string Processor,
    string Name,
    long Seed,
    int Trials,
    string DefinitionFile,
    System.Text.Json.JsonElement Definition,
    IReadOnlyList<Variant> Problems,
    IReadOnlyList<Variant> Algorithms
)
{
    public const string FileName = "manifest.json";

    /// <summary>Those that made the records. Runtime and Processor sum them up.</summary>
    public IReadOnlyList<MachineUse>? Machines { get; init; }

    /// <summary>Relative to the results, so that the two can be moved together.</summary>
    public string? DefinitionFolder { get; init; }

    public int? Size { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>Until there are records, the machine is this one.</summary>
    public static Manifest Of(StudyPlan plan, string folder, IEnumerable<TrialResult> results)
    {
        List<MachineUse> machines = MachineUse.Of(results);
        return new(
            Formats.FormatVersion.Current,
            Fingerprints.ProductVersion,
            Joined(machines.Select(use => use.Runtime).DefaultIfEmpty(Machine.Current.Runtime)),
            Joined(machines.Select(use => use.Processor).DefaultIfEmpty(Machine.Current.Processor)),
            plan.Name,
            plan.Seed,
            plan.Trials,
            plan.DefinitionFile,
            plan.Definition,
            plan.Problems,
            plan.Algorithms
        )
        {
            Machines = machines,
            DefinitionFolder = plan.DefinitionFolder is { } start ? Path.GetRelativePath(folder, start) : null,
            Size = plan.Size,
            Warnings = plan.Warnings,
        };

        static string Joined(IEnumerable<string> parts) => string.Join("; ", parts.Distinct());
    }

    public static Manifest Read(string folder)
    {
        string path = Path.Join(folder, FileName);
        Manifest manifest = File.Exists(path)
            ? StoreJson.Read(path, StoreJson.Default.Manifest)
            : throw new Place(folder).Fault($"There is no {FileName} here. Name a folder that run or table1 wrote.");
        bool isWhole =
            manifest.Trials > 0
            && (double)manifest.Trials * manifest.Problems.Count * manifest.Algorithms.Count is > 0 and < int.MaxValue
            && manifest
                .Problems.Concat(manifest.Algorithms)
                .All(variant =>
                    variant is not null
                    && variant.Settings.All(setting => setting is not null)
                    && variant.Fingerprint.All(char.IsAsciiHexDigit)
                )
            && manifest.Warnings?.Any(warning => warning is null) != true
            && manifest.DefinitionFolder?.Contains('\0') != true;
        return isWhole
            ? manifest
            : throw new Place(path).Fault("The manifest is damaged. Restore it, or remove it and run the study again.");
    }

    public StudyPlan ToPlan(string folder) =>
        new(Name, Seed, Trials, [.. Problems.Select(Migrated)], Algorithms, DefinitionFile, Definition)
        {
            DefinitionFolder = DefinitionFolder is null
                ? null
                : Path.GetFullPath(Path.Combine(folder, DefinitionFolder)),
            Size = Size,
            Warnings = Warnings ?? [],
        };

    /// <summary>A manifest that lists no machines gave one best known value to every problem of a sweep.</summary>
    private Variant Migrated(Variant problem)
    {
        bool isShared =
            Machines is null
            && problem is { BestKnown: not null, Settings.Count: > 0 }
            && Problems.Count(other => other.Group == problem.Group && other.BestKnown == problem.BestKnown) > 1;
        return isShared ? problem with { BestKnown = null } : problem;
    }
}
