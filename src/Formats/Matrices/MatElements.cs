namespace BiGreedy.Formats;

/// <summary>
/// Reads the elements that a MAT-file is made of, front to back. Each has a tag with its type and its length in bytes,
/// and is padded to a multiple of 8. One of up to 4 bytes shares 8 with its tag.
/// </summary>
internal sealed class MatElements(Stream stream, bool isSwapped, Place file)
{
    public const int MatrixType = 14,
        CompressedType = 15;

    public const int TagBytes = 8;

    private const int ByteType = 2;

    /// <summary>The bytes consumed.</summary>
    public long Position { get; private set; }

    /// <summary>A tag, and the position at which the next element starts.</summary>
    public (int Type, long Length, long End) ReadTag()
    {
        uint first = ReadWord();
        if (first >> 16 != 0)
        {
            return ((int)(first & 0xFFFF), first >> 16, Position + sizeof(uint));
        }

        long length = ReadWord();
        return ((int)first, length, Position + ((length + TagBytes - 1) / TagBytes * TagBytes));
    }

    /// <summary>An element of numbers, of which there may be no more than those expected.</summary>
    public double[] ReadNumbers(double most, bool areLogical = false)
    {
        (int type, long length, long end) = ReadTag();

        // MATLAB stores a sparse logical matrix's values as bytes, and calls them doubles.
        BinaryNumbers stored = Stored(areLogical && length <= most ? ByteType : type);
        long count = length / stored.Size;
        double[] values = (count <= most ? stored.Read(stream, (int)count, false) : null) ?? throw Damaged();
        Position += count * stored.Size;
        SkipTo(end);
        return values;
    }

    public void SkipTo(long position)
    {
        byte[] chunk = new byte[Math.Clamp(position - Position, 0, 1 << 16)];
        for (int read = 1; Position < position && read > 0; Position += read)
        {
            read = stream.Read(chunk, 0, (int)Math.Min(chunk.Length, position - Position));
        }
    }

    public InputException Damaged() => file.Fault("The MAT-file is damaged or cut short. Copy or save it again.");

    private BinaryNumbers Stored(int type) =>
        type switch
        {
            1 => new('i', 1, isSwapped),
            ByteType or 16 => new('u', 1, isSwapped),
            3 => new('i', 2, isSwapped),
            4 => new('u', 2, isSwapped),
            5 => new('i', 4, isSwapped),
            6 => new('u', 4, isSwapped),
            7 => new('f', 4, isSwapped),
            9 => new('f', 8, isSwapped),
            12 => new('i', 8, isSwapped),
            13 => new('u', 8, isSwapped),
            _ => throw Damaged(),
        };

    private uint ReadWord()
    {
        Position += sizeof(uint);
        return (uint)(new BinaryNumbers('u', sizeof(uint), isSwapped).Read(stream, 1, true) ?? throw Damaged())[0];
    }
}
