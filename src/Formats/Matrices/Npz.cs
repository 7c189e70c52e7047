using System.IO.Compression;

namespace BiGreedy.Formats;

/// <summary>NumPy's .npz archive: arrays by name, or the parts of one of SciPy's sparse matrices.</summary>
internal sealed class Npz(InputFile file, Zip zip)
{
    public const string Ending = ".npy";

    /// <summary>The header of each is read, so an archive of countless entries must not be.</summary>
    private const int MaxArrays = 10_000;

    public List<StoredArray> Arrays()
    {
        if (zip.Entries.Count > MaxArrays)
        {
            throw file.Place.Fault($"The archive has more than {MaxArrays} arrays. Save the one to use as .npy.");
        }

        return Array.TrueForAll(["format", "shape", "data"], name => Entry(name) is not null)
            ? [new SciPyMatrix(file.Place, Texts("format").FirstOrDefault(""), Numbers).Stored()]
            : [.. zip.Entries.Where(IsArray).Select(entry => Stored(entry.FullName[..^Ending.Length]))];
    }

    private static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(Ending, StringComparison.Ordinal);

    private StoredArray Stored(string name)
    {
        NpyHeader header = Read(name, (_, read) => read);
        return new StoredArray(name, header.Rows, header.Columns, () => Read(name, Npy.Read))
        {
            IsNumeric = header.Kind is 'f' or 'i' or 'u' or 'b' or 'c',
            ReadTexts = header.HoldsText ? () => Texts(name) : null,
        };
    }

    private List<string> Texts(string name) =>
        Read(name, (part, header) => header.HoldsText ? Npy.ReadTexts(part, header) : []);

    private double[] Numbers(string name) => Read(name, Npy.ReadValues);

    private ZipArchiveEntry? Entry(string name) => zip.Entries.FirstOrDefault(entry => entry.FullName == name + Ending);

    private T Read<T>(string name, Func<InputFile, NpyHeader, T> read)
    {
        ZipArchiveEntry entry = Entry(name)
            ?? throw file.Place.Fault($"The sparse matrix lacks its array '{name}'. Save it again.");
        using InputFile part = Zip.Open(file, entry, $"array {SafeText.Quoted(name)}");
        return read(part, NpyHeader.Read(part));
    }
}
