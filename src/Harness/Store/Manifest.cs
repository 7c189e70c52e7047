using System.Runtime.InteropServices;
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

    public static Manifest Of(StudyPlan plan) =>
        new(
            Formats.FormatVersion.Current,
            Fingerprints.ProductVersion,
            $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.OSDescription}",
            $"{ProcessorName()}, {SafeText.Count(Environment.ProcessorCount, "core")}",
            plan.Name,
            plan.Seed,
            plan.Trials,
            plan.DefinitionFile,
            plan.Definition,
            plan.Problems,
            plan.Algorithms
        );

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
                );
        return isWhole
            ? manifest
            : throw new Place(path).Fault("The manifest is damaged. Restore it, or remove it and run the study again.");
    }

    public StudyPlan ToPlan() => new(Name, Seed, Trials, Problems, Algorithms, DefinitionFile, Definition);

    private static string ProcessorName()
    {
        const string LinuxDescription = "/proc/cpuinfo";
        string? model = File.Exists(LinuxDescription)
            ? File.ReadLines(LinuxDescription)
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
                ?.Split(':', 2)[^1]
                .Trim()
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
        return model ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
