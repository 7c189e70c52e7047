namespace BiGreedy.Harness;

/// <summary>A file at one moment. Its time shows a change that was undone, which its hash would not.</summary>
internal sealed record FileState(long Length, DateTime Written, string Hash)
{
    /// <summary>The hash of an empty file, and of a pipe or a device, which must not be read.</summary>
    public const string Empty = "";

    /// <summary>Below this size, hashing again takes less than starting a process does.</summary>
    private const long SmallFile = 100_000;

    /// <summary>Null if there is no such file, or it cannot be read.</summary>
    public static FileState? Of(string path, FileState? earlier = null)
    {
        if (path.StartsWith("/dev/", StringComparison.Ordinal) || ProgramPath.Target(path) is not { } file)
        {
            return null;
        }

        var state = new FileState(file.Length, file.LastWriteTimeUtc, earlier?.Hash ?? Empty);
        if (file.Length == 0 || (state == earlier && file.Length > SmallFile))
        {
            return file.Length == 0 ? state with { Hash = Empty } : state;
        }

        try
        {
            using var bytes = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            return state with { Hash = Fingerprints.OfBytes(bytes) };
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
