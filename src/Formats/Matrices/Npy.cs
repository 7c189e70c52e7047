using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace BiGreedy.Formats;

/// <summary>NumPy's .npy format, for arrays of one or two dimensions.</summary>
internal static partial class Npy
{
    private const int MaxHeaderBytes = 1 << 16;
    private const int ChunkBytes = 1 << 20;

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool Matches(InputFile file) => file.Head.StartsWith(Magic);

    public static Matrix Read(InputFile file)
    {
        string header = ReadHeader(file);
        (Match type, Match order, Match shape) = (
            TypePattern().Match(header),
            OrderPattern().Match(header),
            ShapePattern().Match(header)
        );
        if (!type.Success || !order.Success || !shape.Success)
        {
            throw file.Place.Fault(
                $"The array is not a vector or matrix of real numbers: "
                    + $"its header is {SafeText.Excerpt(header.Trim(), 100)}. "
                    + $"Save a 1-D or 2-D array with astype(float)."
            );
        }

        double rows = double.Parse(shape.Groups[1].Value, CultureInfo.InvariantCulture);
        double columns = shape.Groups[2].Success
            ? double.Parse(shape.Groups[2].Value, CultureInfo.InvariantCulture)
            : 1;
        Limits.RequireCells(file.Place, rows, columns);
        if (rows * columns == 0)
        {
            throw file.Place.Fault("The array is empty. Save at least one number.");
        }

        bool isSwapped = type.Groups[1].Value == (BitConverter.IsLittleEndian ? ">" : "<");
        double[] values = ReadValues(file, (int)(rows * columns), type.Groups[2].Value, isSwapped);
        Matrix matrix =
            order.Groups[1].Value == "True"
                ? new Matrix((int)columns, (int)rows, values).Transpose()
                : new Matrix((int)rows, (int)columns, values);
        int bad = Array.FindIndex(matrix.Data, value => !double.IsFinite(value));
        return bad < 0
            ? matrix
            : throw file.Place.Fault(
                $"Row {(bad / matrix.Columns) + 1}, column {(bad % matrix.Columns) + 1} is "
                    + $"{matrix.Data[bad]}, and only finite numbers can be used. Replace it, or remove its row."
            );
    }

    public static void Write(Stream stream, Matrix matrix)
    {
        string header =
            $"{{'descr': '{(BitConverter.IsLittleEndian ? '<' : '>')}f8', 'fortran_order': False, 'shape': ({matrix.Rows}, {matrix.Columns}), }}".PadRight(
                117
            ) + "\n";
        stream.Write([.. Magic, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        for (int row = 0; row < matrix.Rows; row++)
        {
            stream.Write(MemoryMarshal.AsBytes(matrix.Row(row)));
        }
    }

    private static string ReadHeader(InputFile file)
    {
        byte[] start = Take(file, new byte[Magic.Length + 2]);
        uint length =
            start[Magic.Length] == 1
                ? BinaryPrimitives.ReadUInt16LittleEndian(Take(file, new byte[2]))
                : BinaryPrimitives.ReadUInt32LittleEndian(Take(file, new byte[4]));
        return length <= MaxHeaderBytes
            ? Encoding.Latin1.GetString(Take(file, new byte[length]))
            : throw file.Place.Fault("The .npy header is damaged. Save the array again.");
    }

    private static double[] ReadValues(InputFile file, int count, string type, bool isSwapped)
    {
        int size = type[1] - '0';
        if (file.Length < (long)count * size)
        {
            throw CutShort(file);
        }

        // Where the length is unknown the array grows with the data, so that a header alone allocates nothing.
        double[] values = Hardware.Allocate<double>(file.Length is null ? Math.Min(count, ChunkBytes) : count);
        byte[] chunk = new byte[Math.Min(ChunkBytes, (long)count * size)];
        for (int done = 0; done < count; )
        {
            int wanted = Math.Min(count - done, chunk.Length / size);
            if (
                file.Bytes.ReadAtLeast(chunk.AsSpan(0, wanted * size), wanted * size, throwOnEndOfStream: false)
                < wanted * size
            )
            {
                throw CutShort(file);
            }

            if (done + wanted > values.Length)
            {
                Array.Resize(ref values, (int)Math.Min(count, 2L * values.Length));
            }

            for (int k = 0; k < wanted; k++)
            {
                Span<byte> bytes = chunk.AsSpan(k * size, size);
                if (isSwapped)
                {
                    bytes.Reverse();
                }

                values[done++] = Decode(type[0], bytes);
            }
        }

        return file.Bytes.ReadByte() < 0
            ? values
            : throw file.Place.Fault("There is more data than the header's shape holds. Save one array in the file.");
    }

    private static double Decode(char kind, ReadOnlySpan<byte> bytes) =>
        (kind, bytes.Length) switch
        {
            ('f', 8) => BitConverter.ToDouble(bytes),
            ('f', 4) => BitConverter.ToSingle(bytes),
            ('f', _) => (double)BitConverter.ToHalf(bytes),
            ('i', 8) => BitConverter.ToInt64(bytes),
            ('i', 4) => BitConverter.ToInt32(bytes),
            ('i', 2) => BitConverter.ToInt16(bytes),
            ('i', _) => (sbyte)bytes[0],
            (_, 8) => BitConverter.ToUInt64(bytes),
            (_, 4) => BitConverter.ToUInt32(bytes),
            (_, 2) => BitConverter.ToUInt16(bytes),
            _ => bytes[0],
        };

    private static byte[] Take(InputFile file, byte[] buffer) =>
        file.Bytes.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) == buffer.Length
            ? buffer
            : throw CutShort(file);

    private static InputException CutShort(InputFile file) =>
        file.Place.Fault("The file is shorter than its .npy header promises. Copy or save it again.");

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([<>|=]?)(f[248]|[iu][1248]|b1)['"]""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderPattern();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*([0-9]+)L?\s*,\s*(?:([0-9]+)L?\s*,?\s*)?\)""")]
    private static partial Regex ShapePattern();
}
