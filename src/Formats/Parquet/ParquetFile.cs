using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.IO.Hashing;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace BiGreedy.Formats;

/// <summary>
/// A Parquet file, decoded by Parquet.Net a few pages at a time. On its own the library reads a row group's whole column
/// at once, with two integers beside each value, which is three times the memory of an embedding. So it is given a
/// window that holds the footer at first, and then those pages in turn.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The window holds nothing but managed memory.")]
internal sealed class ParquetFile
{
    /// <summary>The footer's length and the magic end the file.</summary>
    private const int TailBytes = 8;

    /// <summary>Small pages are decoded together up to so many values, so that their dictionary is decoded once.</summary>
    private const int BatchValues = 1 << 17;

    private readonly Place place;
    private readonly Stream bytes;
    private readonly ThriftBytes window = new();
    private readonly ParquetReader reader;
    private readonly Dictionary<DataField, List<(int Group, List<ParquetPage> Pages)>> pagesOf = new(
        ReferenceEqualityComparer.Instance
    );
    private int[] definitions = [];
    private int[] repetitions = [];

    public ParquetFile(InputFile file)
    {
        (place, bytes) = (file.Place, file.OpenSeekable());
        reader = Guard(OpenFooter);
        FileMetaData footer = reader.Metadata ?? throw Damaged();
        Rows =
            footer.RowGroups.Sum(group => (double)group.NumRows) == footer.NumRows
            && footer.RowGroups.All(group => group.NumRows >= 0)
                ? footer.NumRows
                : throw Damaged();

        // The library has no half precision, so those are read as their bytes.
        Halves = [.. footer.Schema.Where(element => element.LogicalType?.FLOAT16 is not null)];
        foreach (SchemaElement element in Halves)
        {
            element.LogicalType = null;
        }

        Fields = Guard(() => reader.Schema.Fields);
        Metadata = Guard(() => reader.CustomMetadata);
    }

    /// <summary>Is given some pages' values without the missing ones, and the two levels of each with them.</summary>
    public delegate void Receiver<T>(
        ReadOnlySpan<T> values,
        ReadOnlySpan<int> definitions,
        ReadOnlySpan<int> repetitions
    );

    public Place Place => place;

    public long Rows { get; }

    public IReadOnlyList<Field> Fields { get; }

    public HashSet<SchemaElement> Halves { get; }

    public Dictionary<string, string> Metadata { get; }

    private static ReadOnlySpan<byte> Magic => "PAR1"u8;

    /// <summary>The first page, or the footer of a file without rows, starts with a field of Thrift.</summary>
    public static bool Matches(InputFile file) =>
        file.Head.StartsWith(Magic) && file.Head.ContainsAnyInRange((byte)14, (byte)25);

    /// <summary>How many values a column has, with the missing ones. It checks every page's header.</summary>
    public long CountOf(DataField field) =>
        PagesOf(field).SelectMany(group => group.Pages).Sum(page => (long)page.Count);

    public void Read<T>(DataField field, Receiver<T> receive)
        where T : struct
    {
        T[] values = [];
        foreach ((int group, List<ParquetPage> pages) in PagesOf(field))
        {
            ParquetPage? dictionary = pages.Find(page => page.IsDictionary);
            foreach (List<ParquetPage> batch in Batches(pages))
            {
                Limits.RequireCells(place, batch.Sum(page => (double)page.Count), 1);
                int count = batch.Sum(page => page.Count);
                values = values.Length < count ? new T[count] : values;
                (definitions, repetitions) =
                    definitions.Length < count ? (new int[count], new int[count]) : (definitions, repetitions);
                Guard(() => Decode(field, group, batch, dictionary, values));
                receive(values.AsSpan(0, count), definitions.AsSpan(0, count), repetitions.AsSpan(0, count));
            }
        }
    }

    public InputException Damaged() => place.Fault("The Parquet file is damaged or cut short. Copy or save it again.");

    private static IEnumerable<List<ParquetPage>> Batches(List<ParquetPage> pages)
    {
        (List<ParquetPage> batch, long count) = ([], 0);
        foreach (ParquetPage page in pages.Where(page => page.Count > 0))
        {
            batch.Add(page);
            count += page.Count;
            if (count >= BatchValues)
            {
                yield return batch;
                (batch, count) = ([], 0);
            }
        }

        if (count > 0)
        {
            yield return batch;
        }
    }

    private ParquetReader OpenFooter()
    {
        Span<byte> tail = stackalloc byte[TailBytes];
        bytes.Position = bytes.Length - TailBytes;
        bytes.ReadExactly(tail);
        long start = bytes.Length - TailBytes - BinaryPrimitives.ReadUInt32LittleEndian(tail);
        if (!tail.EndsWith(Magic) || start < Magic.Length)
        {
            throw Damaged();
        }

        window.Write(Magic);
        window.Append(bytes, start, bytes.Length - TailBytes);

        // The library reads it again from a stream of its own, which is safe once this has ended.
        window.ReadFooter();
        window.Append(bytes, bytes.Length - TailBytes, bytes.Length);
        return ParquetReader.CreateAsync(window).GetAwaiter().GetResult();
    }

    private ColumnMetaData ChunkOf(DataField field, int group) =>
        reader.RowGroups[group].GetMetadata(field)?.MetaData ?? throw Damaged();

    private List<(int Group, List<ParquetPage> Pages)> PagesOf(DataField field)
    {
        if (!pagesOf.TryGetValue(field, out List<(int, List<ParquetPage>)>? pages))
        {
            pagesOf[field] = pages = Guard(() =>
                Enumerable
                    .Range(0, reader.RowGroupCount)
                    .Select(group => (group, ParquetPage.AllOf(ChunkOf(field, group), bytes)))
                    .ToList()
            );
        }

        return pages;
    }

    private bool Decode<T>(DataField field, int group, List<ParquetPage> batch, ParquetPage? dictionary, T[] values)
        where T : struct
    {
        if (field.MaxRepetitionLevel > 0 && batch.Exists(page => page.Header.Type == PageType.DATA_PAGE_V2))
        {
            throw place.Fault(
                $"The lists of {SafeText.Quoted(field.Path.FirstPart)} are in data pages of version 2, which cannot be "
                    + $"read here. Save the file with pyarrow's default, data_page_version=\"1.0\"."
            );
        }

        window.SetLength(Magic.Length);
        bool usesDictionary = batch.Exists(page => page.UsesDictionary);
        foreach (ParquetPage shown in usesDictionary ? batch.Prepend(dictionary ?? throw Damaged()) : batch)
        {
            Span<byte> body = window.Append(bytes, shown.Start, shown.End)[(int)(shown.Body - shown.Start)..];
            if (shown.Header.Crc is { } sum && (uint)sum != Crc32.HashToUInt32(body))
            {
                throw Damaged();
            }
        }

        ColumnMetaData chunk = ChunkOf(field, group);
        (chunk.DataPageOffset, chunk.DictionaryPageOffset, chunk.IndexPageOffset) = (Magic.Length, null, null);
        int count = batch.Sum(page => page.Count);
        (chunk.NumValues, chunk.Statistics) = (count, null);
        definitions.AsSpan(0, field.MaxDefinitionLevel == 0 ? count : 0).Clear();
        reader
            .RowGroups[group]
            .ReadRawAsync(
                field,
                values.AsMemory(0, count),
                field.MaxDefinitionLevel > 0 ? definitions.AsMemory(0, count) : (Memory<int>?)null,
                field.MaxRepetitionLevel > 0 ? repetitions.AsMemory(0, count) : (Memory<int>?)null
            )
            .AsTask()
            .GetAwaiter()
            .GetResult();
        return true;
    }

    /// <summary>The library and its decompressors throw exceptions of every type at bytes that they cannot decode.</summary>
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException unsupported)
        {
            throw place.Fault(
                $"The Parquet file is damaged, or holds what cannot be read here ({SafeText.Excerpt(unsupported.Message, 100)}). "
                    + $"Save the columns that are needed again, with pyarrow's defaults."
            );
        }
        catch (Exception exception) when (exception is not InputException)
        {
            throw Damaged();
        }
    }
}
