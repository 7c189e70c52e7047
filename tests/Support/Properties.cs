using System.Globalization;
using CsCheck;

namespace BiGreedy.Tests;

/// <summary>
/// Checks properties on a fixed list of seeds. With BIGREEDY_LONG=k it takes k times as many, and fresh ones.
/// With BIGREEDY_SEED it takes that one alone, to repeat a failure. Failures are added to artifacts/failed-seeds.txt.
/// </summary>
[SetUpFixture]
internal sealed class Properties
{
    private static readonly int? Factor = Setting("BIGREEDY_LONG");
    private static readonly int? OnlySeed = Setting("BIGREEDY_SEED");
    private static readonly Lock FailureFile = new();
    private static int cases;

    /// <summary>CsCheck seeds only its first case, so that case is the whole list.</summary>
    public static void ForSeeds(int count, Action<int> property)
    {
        int[] seeds = [];
        Gen.Int.Uniform.Array[count * (Factor ?? 1)]
            .Sample(
                drawn =>
                {
                    seeds = drawn;
                },
                seed: Factor is null ? "0N0XIzNsQ0O2" : null,
                iter: 1,
                threads: 1
            );
        foreach (int seed in OnlySeed is { } only ? [only] : seeds)
        {
            Check(seed & int.MaxValue, property);
        }
    }

    [OneTimeTearDown]
    public static void ReportCases() => TestContext.Progress.WriteLine($"Checked {cases} cases of properties.");

    private static int? Setting(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int value)
            ? value
            : null;

    private static void Check(int seed, Action<int> property)
    {
        Interlocked.Increment(ref cases);
        try
        {
            property(seed);
        }
        catch
        {
            TestContext.Out.WriteLine($"The property failed for seed {seed}.");
            Keep(Path.Combine(Workspace.Repository, "artifacts", "failed-seeds.txt"), seed);
            throw;
        }
    }

    /// <summary>Fresh seeds cannot be drawn again, and a long run's output is easily lost.</summary>
    private static void Keep(string file, int seed)
    {
        lock (FailureFile)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(file));
            File.AppendAllLines(file, [$"BIGREEDY_SEED={seed} {TestContext.CurrentContext.Test.FullName}"]);
        }
    }
}
