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
        : this(source, new Place(name)) { }

    public InputFile(Argument argument)
        : this(
            argument is TextArgument given ? new MemoryStream(Encoding.UTF8.GetBytes(given.Text)) : Stream.Null,
            argument.Place
        ) => Argument = argument is TextArgument ? null : argument;

    private InputFile(Stream source, Place place)
    {
        (this.source, Place) = (source, place);
        stream = new PeekableStream(source, Place);
        Length = source.CanSeek ? source.Length : null;
        if (Head.StartsWith((ReadOnlySpan<byte>)[0x1F, 0x8B]))
        {
            (stream, Length) = (new PeekableStream(new GZipStream(stream, CompressionMode.Decompress), Place), null);
        }
    }

    public Place Place { get; }

    /// <summary>What stands in for the bytes, if the caller has the content in memory.</summary>
    public Argument? Argument { get; }

    /// <summary>The first bytes, without consuming them.</summary>
    public ReadOnlySpan<byte> Head => stream.Head;

    /// <summary>The number of bytes, where that is known in advance.</summary>
    public long? Length { get; private set; }

    /// <summary>How much of the file has been read, where its length is known.</summary>
    public double? ShareRead => Length > 0 ? (double)source.Position / Length : null;

    public Stream Bytes => stream;

    /// <summary>What was read and what was set aside, for the summary.</summary>
    public List<string> Notes { get; } = [];

    public bool WasWindows1252 => fallback.WasUsed;

    /// <summary>The start of the text, for telling formats apart.</summary>
    public string Beginning =>
        field ??= (WideEncoding() ?? Encoding.UTF8).GetString(Head).TrimStart('\uFEFF').TrimStart();

    /// <summary>Whether its text is in UTF-16 or UTF-32.</summary>
    public bool IsWide => WideEncoding() is not null;

    public bool IsBinary => Beginning.TrimEnd('\0').Contains('\0');

    /// <summary>The end of the name, in lower case and without a last ".gz".</summary>
    public string Extension
    {
        get
        {
            string name = Place.File.ToLowerInvariant();
            return Path.GetExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name);
        }
    }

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
        if (IsBinary)
        {
            throw Place.Fault("This is a binary file where text is needed. Check the path, or save it as text.");
        }

        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
    }

    /// <summary>All the bytes, for a format that is not read from front to back. Call it in place of reading.</summary>
    public Stream OpenSeekable()
    {
        if (Length is not null)
        {
            // The position no longer tells how much has been read.
            (Length, source.Position) = (null, 0);
            return source;
        }

        var copy = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        for (int read; (read = stream.Read(chunk)) > 0; )
        {
            if (copy.Length + read > Limits.MaxStreamedArchiveBytes)
            {
                throw Place.Fault(
                    $"An archive that is piped or gzipped is above the limit of {Limits.MaxStreamedArchiveBytes} "
                        + $"bytes. Save it as a plain file, and name that."
                );
            }

            copy.Write(chunk, 0, read);
        }

        copy.Position = 0;
        return copy;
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
