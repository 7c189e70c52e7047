using Parquet.Meta;

namespace BiGreedy.Formats;

/// <summary>A column is stored in pages, usually of a megabyte. The first may be a dictionary for the others.</summary>
/// <param name="Start">Where its header starts.</param>
/// <param name="Body">Where that ends.</param>
/// <param name="Header">What that says.</param>
internal sealed record ParquetPage(long Start, long Body, PageHeader Header)
{
    /// <summary>A header has a few dozen bytes, and perhaps the page's least and greatest value, of up to 4 kB each.</summary>
    private const int MostHeaderBytes = 1 << 14;

    public long End => Body + Header.CompressedPageSize;

    public bool IsDictionary => Header.Type == PageType.DICTIONARY_PAGE;

    /// <summary>The column's values in it, with the missing ones.</summary>
    public int Count => Header.DataPageHeader?.NumValues ?? Header.DataPageHeaderV2?.NumValues ?? 0;

    public bool UsesDictionary =>
        (Header.DataPageHeader?.Encoding ?? Header.DataPageHeaderV2?.Encoding)
            is Encoding.PLAIN_DICTIONARY
                or Encoding.RLE_DICTIONARY;

    /// <summary>The pages of a column in one row group.</summary>
    /// <exception cref="InvalidDataException">They are not what the footer says.</exception>
    public static List<ParquetPage> AllOf(ColumnMetaData column, Stream bytes)
    {
        long start =
            column.DictionaryPageOffset is > 0 and long first && first < column.DataPageOffset
                ? first
                : column.DataPageOffset;
        List<ParquetPage> pages = [];
        using var top = new ThriftBytes();
        for (long left = column.NumValues; left > 0; start = pages[^1].End)
        {
            top.SetLength(0);
            top.Append(bytes, start, Math.Min(bytes.Length, start + MostHeaderBytes));
            PageHeader header = top.ReadPageHeader();
            var page = new ParquetPage(start, start + top.Position, header);
            left -= page.Count;
            bool fits =
                left >= 0
                && page.Count >= 0
                && page.End >= page.Body
                && page.End <= bytes.Length
                && header.UncompressedPageSize <= column.TotalUncompressedSize
                && (header.DictionaryPageHeader?.NumValues ?? 0) <= 8L * header.UncompressedPageSize;
            pages.Add(fits ? page : throw new InvalidDataException());
        }

        return pages;
    }
}
