using System.Runtime.InteropServices;
using System.Text;

namespace BiGreedy.Formats;

/// <summary>NumPy's .npy format.</summary>
internal static class Npy
{
    /// <summary>With the magic, the version, its own length and a line end, the header then ends at byte 128.</summary>
    private const int PaddedHeaderLength = 117;

    public static bool Matches(InputFile file) => file.Head.StartsWith(NpyHeader.Magic);

    public static MatrixData Read(InputFile file) => Read(file, NpyHeader.Read(file));

    public static MatrixData Read(InputFile file, NpyHeader header)
    {
        double[] values = ReadValues(file, header);
        (int rows, int columns) = ((int)header.Rows, (int)header.Columns);
        return MatrixData.OfArray(
            header.IsByColumns ? new Matrix(columns, rows, values).Transpose() : new Matrix(rows, columns, values),
            file.Place
        );
    }

    /// <summary>A vector of numbers or of text.</summary>
    public static Column ReadColumn(InputFile file)
    {
        (var header, Place place) = (NpyHeader.Read(file), file.Place);
        return header.HoldsText
            ? new Column(0, null, ReadTexts(file, header)) { PlaceOf = _ => place }
            : Read(file, header).Checked().ToColumn();
    }

    /// <summary>The numbers in the order stored.</summary>
    public static double[] ReadValues(InputFile file, NpyHeader header)
    {
        if (header.Objection is { } objection)
        {
            throw file.Place.Fault(objection);
        }

        Limits.RequireCells(file.Place, header.Rows, header.Columns);
        int count = (int)(header.Rows * header.Columns);
        if (file.Length < (long)count * header.Size)
        {
            throw NpyHeader.CutShort(file);
        }

        var stored = new BinaryNumbers(header.Kind, header.Size, header.IsBigEndian == BitConverter.IsLittleEndian);
        double[] values = stored.Read(file.Bytes, count, file.Length is not null) ?? throw NpyHeader.CutShort(file);
        return file.Bytes.ReadByte() < 0
            ? values
            : throw file.Place.Fault("There is more data than the header's shape holds. Save one array in the file.");
    }

    public static List<string> ReadTexts(InputFile file, NpyHeader header)
    {
        Encoding encoding = header.Kind == 'U' ? new UTF32Encoding(header.IsBigEndian, false) : Encoding.UTF8;
        int size = header.Size * (header.Kind == 'U' ? sizeof(int) : 1);
        Limits.RequireCells(file.Place, header.Rows * header.Columns, Math.Max(1, size / sizeof(double)));
        List<string> texts = [];
        while (texts.Count < header.Rows * header.Columns)
        {
            texts.Add(encoding.GetString(NpyHeader.Take(file, size)).TrimEnd('\0'));
        }

        return texts;
    }

    public static void Write(Stream stream, Matrix matrix)
    {
        char order = BitConverter.IsLittleEndian ? '<' : '>';
        string fields =
            $"{{'descr': '{order}f8', 'fortran_order': False, 'shape': ({matrix.Rows}, {matrix.Columns}), }}";
        string header = fields.PadRight(PaddedHeaderLength) + "\n";
        stream.Write([.. NpyHeader.Magic, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        for (int row = 0; row < matrix.Rows; row++)
        {
            stream.Write(MemoryMarshal.AsBytes(matrix.Row(row)));
        }
    }
}
