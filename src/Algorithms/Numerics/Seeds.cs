namespace BiGreedy;

/// <summary>
/// Derives independent seeds from named axes, so that adding one use of randomness disturbs no other.
/// </summary>
internal static class Seeds
{
    public const long Default = 2018;

    public static long Derive(long seed, string axis, long index = 0)
    {
        ulong hash = Mix((ulong)seed, (ulong)axis.Length);
        foreach (char letter in axis)
        {
            hash = Mix(hash, letter);
        }

        return (long)Mix(hash, (ulong)index);
    }

    public static Xoshiro Stream(long seed, string axis, long index = 0) => new(Derive(seed, axis, index));

    private static ulong Mix(ulong hash, ulong word)
    {
        ulong state = Xoshiro.SplitMix(ref hash) ^ word;
        return Xoshiro.SplitMix(ref state);
    }
}
