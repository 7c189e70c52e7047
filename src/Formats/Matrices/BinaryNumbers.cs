using System.Runtime.InteropServices;

namespace BiGreedy.Formats;

/// <summary>How numbers are stored in binary.</summary>
/// <param name="Kind">NumPy's letter: f for floats, i for signed integers, and u or b for the others.</param>
/// <param name="Size">The bytes of one number.</param>
/// <param name="IsSwapped">Whether their order is the reverse of this machine's.</param>
internal readonly record struct BinaryNumbers(char Kind, int Size, bool IsSwapped)
{
    private const int ChunkBytes = 1 << 20;

    /// <summary>
    /// Reads numbers; null if the stream ends first. Unless they are known to be there, the array grows with the data,
    /// so that a header alone allocates nothing.
    /// </summary>
    public double[]? Read(Stream stream, int count, bool areKnownToBeThere)
    {
        double[] values = Hardware.AllocateUnset<double>(areKnownToBeThere ? count : Math.Min(count, ChunkBytes));
        byte[] chunk = new byte[Math.Min(ChunkBytes, (long)count * Size)];
        for (int done = 0; done < count; )
        {
            int wanted = Math.Min(count - done, chunk.Length / Size);
            Span<byte> bytes = chunk.AsSpan(0, wanted * Size);
            if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            {
                return null;
            }

            if (done + wanted > values.Length)
            {
                Array.Resize(ref values, (int)Math.Min(count, 2L * values.Length));
            }

            Decode(bytes, values.AsSpan(done, wanted));
            done += wanted;
        }

        return values;
    }

    /// <summary>Nearly all large arrays hold this machine's own doubles or floats, which need no decoding.</summary>
    private void Decode(Span<byte> bytes, Span<double> values)
    {
        if (this is ('f', sizeof(double), false))
        {
            bytes.CopyTo(MemoryMarshal.AsBytes(values));
            return;
        }

        bool areFloats = this is ('f', sizeof(float), false);
        ReadOnlySpan<float> floats = MemoryMarshal.Cast<byte, float>(bytes);
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = areFloats ? floats[k] : Decode(bytes.Slice(k * Size, Size));
        }
    }

    public double Decode(Span<byte> bytes)
    {
        if (IsSwapped)
        {
            bytes.Reverse();
        }

        return (Kind, Size) switch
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
    }
}
