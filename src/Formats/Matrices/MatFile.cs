using System.IO.Compression;

namespace BiGreedy.Formats;

/// <summary>
/// MATLAB's MAT-file of versions 5 to 7, which SciPy and Octave write too: its dense and sparse arrays of numbers, also
/// as fields of a structure.
/// </summary>
internal sealed class MatFile
{
    private const int HeaderBytes = 128;
    private const int StructureClass = 2,
        SparseClass = 5,
        LastNumericClass = 15;
    private const int ComplexFlag = 0x800,
        LogicalFlag = 0x200;

    /// <summary>Generous limits, which keep a damaged length from being believed.</summary>
    private const int MaxDimensions = 64,
        MaxNameBytes = 1 << 16,
        MaxVariables = 10_000;

    private readonly Place file;
    private readonly Stream bytes;
    private readonly bool isSwapped;

    public MatFile(InputFile input)
    {
        bool isLittleEndian = input.Head[HeaderBytes - 2] == 'I';
        (file, isSwapped, bytes) = (input.Place, isLittleEndian != BitConverter.IsLittleEndian, input.OpenSeekable());
    }

    public static bool Matches(InputFile file) =>
        file.Head.Length >= HeaderBytes
        && file.Head[(HeaderBytes - 4)..HeaderBytes] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public List<StoredArray> Arrays() =>
        [
            .. Variables()
                .Select(found => new StoredArray(found.Name, found.Rows, found.Columns, () =>
                    Variables().Where(again => again.Name == found.Name).Select(Read).First()
                )),
        ];

    /// <summary>Each can be read only until the next is asked for.</summary>
    private IEnumerable<Variable> Variables()
    {
        long start = HeaderBytes;
        for (int count = 0; start < bytes.Length; count++)
        {
            bytes.Position = start;
            var outer = new MatElements(bytes, isSwapped, file);
            (int type, long length, long end) = outer.ReadTag();
            bool isCompressed = type == MatElements.CompressedType;
            if (start + MatElements.TagBytes + length > bytes.Length || count == MaxVariables)
            {
                throw outer.Damaged();
            }

            start += isCompressed ? MatElements.TagBytes + length : end;
            using Stream? unpacked = isCompressed
                ? new PeekableStream(new ZLibStream(bytes, CompressionMode.Decompress, leaveOpen: true), file)
                : null;
            MatElements elements = unpacked is null ? outer : new MatElements(unpacked, isSwapped, file);
            (type, length, _) = unpacked is null ? (type, length, end) : elements.ReadTag();
            foreach (Variable variable in type == MatElements.MatrixType && length > 0 ? In(elements, null) : [])
            {
                yield return variable;
            }
        }
    }

    /// <summary>A variable, or for a single structure its fields.</summary>
    private static IEnumerable<Variable> In(MatElements elements, string? fieldName)
    {
        int flags = (int)elements.ReadNumbers(most: 2).FirstOrDefault();
        int kind = flags & 0xFF;
        bool isNumeric = kind is >= SparseClass and <= LastNumericClass;
        if (!isNumeric && (kind != StructureClass || fieldName is not null))
        {
            return [];
        }

        double[] shape = elements.ReadNumbers(MaxDimensions);
        string ownName = ReadText(elements);
        string name = fieldName ?? ownName;
        return name.Length == 0 || shape.Length < 2 || shape.Any(length => length < 1) ? []
            : isNumeric ? [new Variable(name, shape, flags, elements)]
            : shape is [1, 1] ? Fields(elements, name)
            : [];
    }

    private static IEnumerable<Variable> Fields(MatElements elements, string structure)
    {
        int nameLength = (int)elements.ReadNumbers(most: 1).FirstOrDefault();
        foreach (char[] name in ReadText(elements).Chunk(Math.Max(1, nameLength)))
        {
            (_, long length, long end) = elements.ReadTag();
            foreach (Variable field in length > 0 ? In(elements, $"{structure}.{new string(name).TrimEnd('\0')}") : [])
            {
                yield return field;
            }

            elements.SkipTo(end);
        }
    }

    private static string ReadText(MatElements elements) =>
        new([.. elements.ReadNumbers(MaxNameBytes).Select(code => (char)(byte)(int)code)]);

    private MatrixData Read(Variable variable)
    {
        var place = new Place($"{file.File}, array {SafeText.Quoted(variable.Name)}");
        if ((variable.Flags & ComplexFlag) != 0)
        {
            throw place.Fault(MatrixData.ComplexRefusal);
        }

        if (variable.Shape.Length > 2)
        {
            throw place.Fault($"The array has {variable.Shape.Length} dimensions. Save a matrix or a vector.");
        }

        MatrixData data =
            (variable.Flags & 0xFF) == SparseClass ? ReadSparse(variable, place) : ReadDense(variable, place);
        data.FirstIndex = 1;
        return data;
    }

    private static MatrixData ReadDense(Variable variable, Place place)
    {
        Limits.RequireCells(place, variable.Rows, variable.Columns);
        double[] values = variable.Elements.ReadNumbers(variable.Rows * variable.Columns);
        return values.Length == variable.Rows * variable.Columns
            ? MatrixData.OfArray(new Matrix((int)variable.Columns, (int)variable.Rows, values).Transpose(), place)
            : throw variable.Elements.Damaged();
    }

    private static MatrixData ReadSparse(Variable variable, Place place)
    {
        Limits.RequireGraph(place, Math.Max(variable.Rows, variable.Columns), 0);
        double[] rowOf = variable.Elements.ReadNumbers(Limits.MaxEdges);
        double[] starts = variable.Elements.ReadNumbers(variable.Columns + 1);
        int count = (int)Math.Clamp(starts.LastOrDefault(), 0, rowOf.Length);
        bool isLogical = (variable.Flags & LogicalFlag) != 0;
        double[] values = [.. variable.Elements.ReadNumbers(rowOf.Length, isLogical).Take(count)];
        var entries = new SparseEntries(place, variable.Rows, variable.Columns, values);
        return entries.At(rowOf, entries.Expand(starts, variable.Columns));
    }

    private sealed record Variable(string Name, double[] Shape, int Flags, MatElements Elements)
    {
        public double Rows => Shape[0];

        public double Columns => Shape[1];
    }
}
