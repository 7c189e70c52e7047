using System.IO.Compression;
using System.Text;

namespace BiGreedy.Formats;

/// <summary>The one place where input is opened, unzipped and decoded.</summary>
internal sealed class InputFile : IDisposable
{
    public const string StandardInput = "-";

    private readonly Stream source;
    private readonly PeekableStream stream;
    private readonly Windows1252Fallback fallback = new();

    // Without this switch a truncated gzip stream just ends early.
    static InputFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public InputFile(Stream source, string name)
    {
        (this.source, Place) = (source, new Place(name));
        stream = new PeekableStream(source, Place);
        Length = source.CanSeek ? source.Length : null;
        if (Head.StartsWith((ReadOnlySpan<byte>)[0x1F, 0x8B]))
        {
            (stream, Length) = (new PeekableStream(new GZipStream(stream, CompressionMode.Decompress), Place), null);
        }
    }

    public Place Place { get; }

    /// <summary>The first bytes, without consuming them.</summary>
    public ReadOnlySpan<byte> Head => stream.Head;

    /// <summary>The number of bytes, where that is known in advance.</summary>
    public long? Length { get; }

    /// <summary>How much of the file has been read, where its length is known.</summary>
    public double? ShareRead => Length > 0 ? (double)source.Position / Length : null;

    public Stream Bytes => stream;

    /// <summary>What was read and what was set aside, for the summary.</summary>
    public List<string> Notes { get; } = [];

    public bool WasWindows1252 => fallback.WasUsed;

    /// <summary>The start of the text, for telling formats apart.</summary>
    public string Beginning =>
        field ??= (WideEncoding() ?? Encoding.UTF8).GetString(Head).TrimStart('\uFEFF').TrimStart();

    public static InputFile Open(string path)
    {
        if (path == StandardInput)
        {
            return new InputFile(Console.OpenStandardInput(), "standard input");
        }

        try
        {
            return new InputFile(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0),
                path
            );
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Place(path).Fault(
                Directory.Exists(path) ? "This is a folder. Name a file."
                : exception is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                    ? "There is no such file. Check the path."
                : $"The file cannot be opened ({exception.Message}). Check its permissions."
            );
        }
    }

    public TextReader OpenText()
    {
        Encoding encoding = WideEncoding()
            ?? Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback);
        if (
            Head.StartsWith("PK\u0003\u0004"u8)
            || Head.StartsWith("MATLAB "u8)
            || Beginning.TrimEnd('\0').Contains('\0')
        )
        {
            throw Place.Fault(
                "This is a binary file, such as a workbook, an archive or a .mat file. "
                    + "Save it as CSV, text, .npy or .mtx."
            );
        }

        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
    }

    public void Dispose() => stream.Dispose();

    private Encoding? WideEncoding()
    {
        ReadOnlySpan<byte> head = Head;
        if (head.StartsWith((ReadOnlySpan<byte>)[0xFF, 0xFE, 0, 0]))
        {
            return Encoding.UTF32;
        }

        // Without a byte-order mark, UTF-16 shows as a zero in every other byte of digits and separators.
        int[] zeros = [0, 0];
        for (int k = 0; k < head.Length; k++)
        {
            zeros[k % 2] += head[k] == 0 ? 1 : 0;
        }

        if (
            head.StartsWith((ReadOnlySpan<byte>)[0xFF, 0xFE])
            || (zeros[1] > head.Length / 4 && zeros[0] <= zeros[1] / 8)
        )
        {
            return Encoding.Unicode;
        }

        return
            head.StartsWith((ReadOnlySpan<byte>)[0xFE, 0xFF])
            || (zeros[0] > head.Length / 4 && zeros[1] <= zeros[0] / 8)
            ? Encoding.BigEndianUnicode
            : null;
    }
}
