using System.Runtime.InteropServices;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>What a trial ran on.</summary>
internal sealed record Machine(string Runtime, string Processor)
{
    public static Machine Current { get; } =
        new(
            $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.OSDescription}",
            $"{ProcessorName()}, {SafeText.Count(Environment.ProcessorCount, "core")}"
        );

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

/// <summary>A machine, and how many of a folder's records it made.</summary>
internal sealed record MachineUse(string Runtime, string Processor, int Records)
{
    public static List<MachineUse> Of(IEnumerable<TrialResult> results) =>
        [
            .. results
                .Select(result => result.Details.Machine)
                .OfType<Machine>()
                .CountBy(machine => machine)
                .Select(use => new MachineUse(use.Key.Runtime, use.Key.Processor, use.Value)),
        ];
}
