using System.IO.Compression;

namespace BiGreedy.Formats;

/// <summary>A zip archive, which is what a workbook and an .npz file are.</summary>
internal sealed class Zip
{
    private Zip(Stream bytes, IReadOnlyList<ZipArchiveEntry> entries) => (Bytes, Entries) = (bytes, entries);

    public Stream Bytes { get; }

    /// <summary>Each gives at most the length that it declares, so a limit can be checked before unpacking.</summary>
    public IReadOnlyList<ZipArchiveEntry> Entries { get; }

    public static bool Matches(InputFile file) =>
        file.Head.StartsWith("PK\u0003\u0004"u8) || file.Head.StartsWith("PK\u0005\u0006"u8);

    public static Zip Open(InputFile file)
    {
        Stream bytes = file.OpenSeekable();
        return Guard(file, () => new Zip(bytes, new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true).Entries));
    }

    /// <summary>An entry as a file of its own, whose faults name the archive and the part.</summary>
    public static InputFile Open(InputFile archive, ZipArchiveEntry entry, string part) =>
        new(Guard(archive, entry.Open), $"{archive.Place.File}, {part}");

    public bool Holds(string ending) =>
        Entries.Any(entry => entry.FullName.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static T Guard<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception)
            when (exception is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw file.Place.Fault("The archive is damaged, encrypted or cut short. Copy or save it again.");
        }
    }
}
