using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BiGreedy.Formats;

/// <summary>What an .npy file says of its array.</summary>
/// <param name="Kind">NumPy's letter for the type, and V for a structured one.</param>
/// <param name="Size">The bytes of a number, or the length of a text.</param>
/// <param name="IsBigEndian">Whether the most significant byte comes first.</param>
/// <param name="IsByColumns">Whether the first index runs fastest.</param>
/// <param name="Shape">The length of each dimension.</param>
internal sealed partial record NpyHeader(char Kind, int Size, bool IsBigEndian, bool IsByColumns, double[] Shape)
{
    private const int MaxBytes = 1 << 16;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public double Rows => Shape.FirstOrDefault(1);

    public double Columns => Shape.Skip(1).Aggregate(1.0, (product, length) => product * length);

    public bool HoldsText => Kind is 'U' or 'S';

    /// <summary>Why the array is no vector or matrix of real numbers, with the remedy; null if it is one.</summary>
    public string? Objection =>
        (Kind, Size) switch
        {
            ('c', _) => MatrixData.ComplexRefusal,
            ('O', _) => "The array holds Python objects. Save only its columns of numbers, with astype(float).",
            ('V', _) => "The array has named fields. Save it with pandas.DataFrame(array).to_csv(\"table.csv\").",
            ('U' or 'S', _) => "The array holds text. Save it with pandas.DataFrame(array).to_csv(\"table.csv\").",
            _ when Shape.Length is 0 or > 2 => $"The array has {Shape.Length} dimensions. Save a matrix or a vector.",
            ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1) => null,
            ('f', _) => "The array holds floats of more than 64 bits. Save it with astype(float).",
            _ => "The array does not hold numbers. Save one of floats, integers or booleans.",
        };

    public static NpyHeader Read(InputFile file)
    {
        byte[] start = Take(file, Magic.Length + 2);
        uint length =
            start[Magic.Length] == 1
                ? BinaryPrimitives.ReadUInt16LittleEndian(Take(file, 2))
                : BinaryPrimitives.ReadUInt32LittleEndian(Take(file, 4));
        string text = length <= MaxBytes ? Encoding.Latin1.GetString(Take(file, (int)length)) : "";
        (Match type, Match order, Match shape) = (Type().Match(text), Order().Match(text), Lengths().Match(text));
        if (!start.AsSpan().StartsWith(Magic) || !order.Success || !shape.Success)
        {
            throw file.Place.Fault("The .npy header is damaged. Save the array again.");
        }

        return new NpyHeader(
            type.Success ? type.Groups["kind"].Value[0] : 'V',
            int.TryParse(type.Groups["size"].Value, CultureInfo.InvariantCulture, out int size) ? size : 0,
            type.Groups["order"].Value == ">",
            order.Groups[1].Value == "True",
            [.. shape.Groups[1].Captures.Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture))]
        );
    }

    public static byte[] Take(InputFile file, int count)
    {
        byte[] bytes = new byte[count];
        return file.Bytes.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count ? bytes : throw CutShort(file);
    }

    public static InputException CutShort(InputFile file) =>
        file.Place.Fault("The file is shorter than its .npy header promises. Copy or save it again.");

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<kind>[a-zA-Z])(?<size>[0-9]{0,5})(\[\w+\])?['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex Order();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>([0-9]+)L?\s*,?\s*)*\)""")]
    private static partial Regex Lengths();
}
