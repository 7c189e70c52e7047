using CsCheck;

namespace BiGreedy.Tests;

internal static class Properties
{
    /// <summary>Checks a property on a fixed list of seeds. CsCheck seeds only its first case, so that case is the whole list.</summary>
    public static void ForSeeds(int count, Action<int> property) => Gen.Int.Uniform.Array[count].Sample(
        seeds => Array.ForEach(seeds, seed => Check(seed & int.MaxValue, property)),
        seed: "0N0XIzNsQ0O2",
        iter: 1,
        threads: 1);

    private static void Check(int seed, Action<int> property)
    {
        try
        {
            property(seed);
        }
        catch
        {
            TestContext.Out.WriteLine($"The property failed for seed {seed}.");
            throw;
        }
    }
}
