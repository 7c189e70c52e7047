using System.Text;

namespace BiGreedy.Formats;

/// <summary>Writes a file whole or not at all: to a temporary name first, which is then renamed.</summary>
internal static class AtomicFile
{
    public const string TemporarySuffix = ".partial";

    /// <summary>A longer chain of links is taken for a loop.</summary>
    private const int MostLinks = 8;

    public static void Write(string path, Action<Stream> write, bool flushToDisk = true)
    {
        string? temporary = null;
        try
        {
            string target = Target(path);
            temporary = IsDevice(target) ? null : TemporaryFor(target);
            using (
                var stream = new FileStream(
                    temporary ?? target,
                    temporary is null ? FileMode.Open : FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.ReadWrite,
                    1 << 16
                )
            )
            {
                if (temporary is not null && !OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk && temporary is not null);
            }

            if (temporary is not null)
            {
                File.Move(temporary, target, overwrite: true);
            }
        }
        catch (Exception exception) when (IsFileFault(exception))
        {
            throw Unwritable(path, exception);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    public static void WriteText(string path, Action<TextWriter> write, bool flushToDisk = true) =>
        Write(
            path,
            stream =>
            {
                using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true)
                {
                    NewLine = "\n",
                };
                write(writer);
            },
            flushToDisk
        );

    /// <summary>Fails now if writing would fail later, so that no long work is lost.</summary>
    public static void RequireWritable(string path)
    {
        try
        {
            string target = Target(path);
            if (!IsDevice(target))
            {
                File.Create(TemporaryFor(target), 1, FileOptions.DeleteOnClose).Dispose();
            }
        }
        catch (Exception exception) when (IsFileFault(exception))
        {
            throw Unwritable(path, exception);
        }
    }

    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception exception) when (IsFileFault(exception))
        {
            throw Unwritable(path, exception);
        }
    }

    /// <summary>Whether writing to one path would replace the file at another.</summary>
    public static bool Replaces(string written, string other)
    {
        // Where the file system may ignore case, a refusal is the safe side.
        StringComparison comparison = OperatingSystem.IsLinux()
            ? StringComparison.Ordinal
            : StringComparison.OrdinalIgnoreCase;
        return Target(written).Equals(WithoutLinks(Path.GetFullPath(other), MostLinks), comparison);
    }

    /// <summary>The file that a path ends at, after links.</summary>
    private static string Target(string path) =>
        Directory.Exists(path) ? throw new Place(path).Fault("This is a folder. Name a file.")
        : IsDevice(Path.GetFullPath(path)) ? Path.GetFullPath(path)
        : WithoutLinks(Path.GetFullPath(path), MostLinks);

    /// <summary>Follows the links in every part of a full path. A link's ".." is relative to where it really is.</summary>
    private static string WithoutLinks(string path, int links)
    {
        string reached = Path.GetPathRoot(path) ?? "";
        foreach (string part in path[reached.Length..].Split(Path.DirectorySeparatorChar))
        {
            string next = Path.GetFullPath(Path.Join(reached, part));
            reached =
                links > 0 && new FileInfo(next).LinkTarget is { } link
                    ? WithoutLinks(Path.Combine(reached, link), links - 1)
                    : next;
        }

        return reached;
    }

    private static InputException Unwritable(string path, Exception exception) =>
        new Place(path).Fault(
            exception is DirectoryNotFoundException
                ? "Its folder does not exist. Create the folder, or choose another path."
                : $"It cannot be written ({exception.Message.Split(" : ")[0].TrimEnd('.')}). "
                    + $"Free some space, check the permissions, or choose another path."
        );

    private static bool IsFileFault(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentException;

    // Renaming onto /dev/null or /dev/stdout would replace the device.
    private static bool IsDevice(string fullPath) =>
        Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd" or "/proc/self/fd";

    private static string TemporaryFor(string target) =>
        Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}{TemporarySuffix}");
}
