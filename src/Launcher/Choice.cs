namespace BiGreedy.Launcher;

/// <summary>
/// Chooses the faster build. The native one saves a seventh of a second and more, and its kernels are as fast as those
/// of .NET with AVX2. Only .NET uses AVX-512, which repays its start in long dense work.
/// </summary>
internal static class Choice
{
    /// <summary>A dense problem in a smaller file is solved in about the time that .NET takes to start.</summary>
    private const long SmallFileBytes = 250_000;

    public static bool IsNative(string[] args, VectorSet widest) =>
        args is ["solve", ..] && (widest == VectorSet.Avx2 || (widest == VectorSet.Avx512 && !MayBeLongAndDense(args)));

    private static bool MayBeLongAndDense(string[] args)
    {
        bool isGraph = args is [_, "cut" or "revenue", ..];
        return Array.Exists(args, word => AsksForTime(word) || (!isGraph && MayBeLargeFile(word)));
    }

    private static bool AsksForTime(string word) =>
        word.EndsWith("exact", StringComparison.OrdinalIgnoreCase)
        || word.StartsWith("--time-limit", StringComparison.Ordinal);

    private static bool MayBeLargeFile(string word) =>
        word == "-" || (File.Exists(word) && new FileInfo(word).Length > SmallFileBytes);
}
