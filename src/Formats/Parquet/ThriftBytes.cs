using System.Runtime.CompilerServices;
using Parquet.Meta;

namespace BiGreedy.Formats;

/// <summary>
/// Bytes in Thrift's protocol, in which Parquet writes its footer and its pages' headers. Parquet.Net reads on for ever
/// where a damaged one runs past the end, so this stream throws there. The library's parsers of those are internal,
/// which is why its version has an upper limit.
/// </summary>
internal sealed class ThriftBytes : MemoryStream
{
    private const string Protocol = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";

    public override int ReadByte() => base.ReadByte() is >= 0 and int next ? next : throw new EndOfStreamException();

    public PageHeader ReadPageHeader() => Read((PageHeader?)null, NewProtocol(this));

    public FileMetaData ReadFooter() => Read((FileMetaData?)null, NewProtocol(this));

    /// <summary>Adds a stretch of another stream, and goes to its start.</summary>
    public Span<byte> Append(Stream from, long start, long end)
    {
        int before = (int)Length;
        SetLength(before + end - start);
        Span<byte> added = GetBuffer().AsSpan(before, (int)(end - start));
        (from.Position, Position) = (start, before);
        from.ReadExactly(added);
        return added;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(Protocol)]
    private static extern object NewProtocol(Stream bytes);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod)]
    private static extern PageHeader Read(PageHeader? type, [UnsafeAccessorType(Protocol)] object protocol);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod)]
    private static extern FileMetaData Read(FileMetaData? type, [UnsafeAccessorType(Protocol)] object protocol);
}
