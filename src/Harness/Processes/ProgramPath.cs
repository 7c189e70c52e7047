namespace BiGreedy.Harness;

/// <summary>Finds programs as a shell does. The runtime's own search would look in the current folder first.</summary>
internal static class ProgramPath
{
    private const UnixFileMode AnyoneExecutes =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static string? OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => InFolder(folder, name))
            .FirstOrDefault(path => path is not null);

    /// <summary>
    /// The full path, if that is a file which can be run. Links stay, since a virtual environment is one.
    /// </summary>
    public static string? InFolder(string folder, string name)
    {
        string path = Path.GetFullPath(Path.Combine(folder, name));
        if (OperatingSystem.IsWindows())
        {
            return Array.Find([$"{path}.exe", $"{path}.cmd", $"{path}.bat", path], File.Exists);
        }

        return Target(path) is { } file && (file.UnixFileMode & AnyoneExecutes) != 0 ? path : null;
    }

    /// <summary>The file that a path leads to, after links; null if there is none.</summary>
    public static FileInfo? Target(string path)
    {
        try
        {
            FileSystemInfo? file = File.Exists(path) ? File.ResolveLinkTarget(path, true) ?? new FileInfo(path) : null;
            return file is FileInfo { Exists: true } found ? found : null;
        }
        catch (IOException)
        {
            return null;
        }
    }
}
