using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using csFastFloat;

namespace BiGreedy.Formats;

/// <summary>
/// Reads the lines of a long edge list that hold nothing but plain numbers, a block at a time and on all threads. It
/// stops before any other line, so every doubt and every fault is left to <see cref="EdgeListReader"/>.
/// </summary>
internal sealed class PlainEdgeLines(RowReader rows, EdgeColumns columns, EdgeCollector edges)
{
    /// <summary>A shorter file is not worth the buffer.</summary>
    private const int FirstLine = 1000;

    /// <summary>Blocks start small, so that little is wasted where many lines are not plain, and double up to 4 MB.</summary>
    private const int LeastCharacters = 1 << 12,
        MostCharacters = 1 << 21;

    /// <summary>More digits may not fit a node's number.</summary>
    private const int MostDigits = 9;

    private int characters = LeastCharacters;
    private int nextTry = FirstLine;
    private int pause = 1;

    /// <summary>Takes the plain lines that follow the row last read.</summary>
    public void TakeNext()
    {
        if (rows.Line < nextTry || rows.BareLines is not { } lines)
        {
            return;
        }

        int before = lines.Number;
        while (TakeBlock(lines))
        {
            characters = Math.Min(2 * characters, MostCharacters);
        }

        // In a file of names every try fails, so they become ever rarer.
        pause = lines.Number > before ? 1 : Math.Min(2 * pause, int.MaxValue / 4);
        (characters, nextTry) = (LeastCharacters, lines.Number + pause);
    }

    /// <summary>Returns whether the whole block was plain.</summary>
    private bool TakeBlock(LineReader lines)
    {
        ReadOnlyMemory<char> block = lines.Peek(characters);
        Part[] parts = Divide(block, Workers.ForPassOver(block.Length));
        (int held, int firstLine) = (edges.Count, lines.Number + 1);
        int count = parts[^1].First + parts[^1].Count;
        edges.MakeRoom(count, firstLine);
        edges.Edges.SetCount(held + count);
        Workers.ForEach(parts.Length, parts.Length, k =>
            Read(parts[k], held + parts[k].First, firstLine + parts[k].First)
        );
        foreach (Part part in parts)
        {
            lines.Skip(part.TakenCharacters, part.Taken);
            if (part.Taken > 0)
            {
                edges.Ids.Code(part.Smallest);
                edges.Ids.Code(part.Largest);
            }

            if (part.Taken < part.Count)
            {
                edges.Edges.SetCount(held + part.First + part.Taken);
                return false;
            }
        }

        return count > 0;
    }

    private static Part[] Divide(ReadOnlyMemory<char> block, int count)
    {
        var parts = new Part[count];
        for (int k = 0, first = 0; k < count; first += parts[k++].Count)
        {
            int length = block.Span[..(block.Length / (count - k))].LastIndexOf('\n') + 1;
            parts[k] = new Part(block[..length], first, block.Span[..length].Count('\n'));
            block = block[length..];
        }

        return parts;
    }

    [MethodImpl(Hardware.Hot)]
    private void Read(Part part, int firstEdge, int firstLine)
    {
        Coordinates all = edges.Edges;
        Span<int> sources = CollectionsMarshal.AsSpan(all.RowOf)[firstEdge..];
        Span<int> targets = CollectionsMarshal.AsSpan(all.ColumnOf)[firstEdge..];
        Span<double> weights = CollectionsMarshal.AsSpan(all.Values)[firstEdge..];
        Span<int> lines = CollectionsMarshal.AsSpan(all.Lines)[firstEdge..];
        ReadOnlySpan<char> text = part.Text.Span;
        var layout = new Layout(
            rows.Delimiter,
            columns.Width,
            columns.Source,
            columns.Target,
            columns.Weight,
            rows.Numbers.ExpectsPoints
        );
        (int taken, int at, int smallest, int largest) = (0, 0, int.MaxValue, -1);
        for (; taken < part.Count; taken++)
        {
            int next = ReadLine(text, at, layout, out int source, out int target, out double weight);
            if (next < 0)
            {
                break;
            }

            (sources[taken], targets[taken], weights[taken], lines[taken]) = (
                source,
                target,
                weight,
                firstLine + taken
            );
            (at, smallest, largest) = (
                next,
                Math.Min(smallest, Math.Min(source, target)),
                Math.Max(largest, Math.Max(source, target))
            );
        }

        (part.Taken, part.TakenCharacters, part.Smallest, part.Largest) = (taken, at, smallest, largest);
    }

    /// <summary>Returns where the next line starts, or −1 if this one is not plain. The text ends with a line end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadLine(
        ReadOnlySpan<char> text,
        int at,
        in Layout layout,
        out int source,
        out int target,
        out double weight
    )
    {
        (source, target, weight) = (0, 0, 1);
        for (int column = 0; column < layout.Width && at >= 0; column++)
        {
            int previous = at;
            at = AfterBlanks(text, at, layout.Delimiter);
            if (
                column > 0 && layout.Delimiter == Cells.Whitespace
                    ? at == previous
                    : column > 0 && text[at] != layout.Delimiter
            )
            {
                return -1;
            }

            at = column > 0 && layout.Delimiter != Cells.Whitespace ? AfterBlanks(text, at + 1, layout.Delimiter) : at;
            at =
                column == layout.Source ? ReadNode(text, at, out source)
                : column == layout.Target ? ReadNode(text, at, out target)
                : column == layout.Weight ? ReadNumber(text, at, layout.TakesPoints, out weight)
                : ReadNumber(text, at, takesPoints: true, out _);
        }

        if (at < 0)
        {
            return -1;
        }

        at = AfterBlanks(text, at, layout.Delimiter);
        at += text[at] == '\r' ? 1 : 0;
        return text[at] == '\n' ? at + 1 : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AfterBlanks(ReadOnlySpan<char> text, int at, char delimiter)
    {
        while (text[at] == ' ' || (text[at] == '\t' && delimiter != '\t'))
        {
            at++;
        }

        return at;
    }

    /// <summary>With a leading zero it would be a name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadNode(ReadOnlySpan<char> text, int first, out int node)
    {
        (int at, int number) = (first, 0);
        for (; char.IsAsciiDigit(text[at]); at++)
        {
            number = (10 * number) + (text[at] - '0');
        }

        node = number;
        return at - first is 1 || (at - first is > 1 and <= MostDigits && text[first] != '0') ? at : -1;
    }

    private static int ReadNumber(ReadOnlySpan<char> text, int first, bool takesPoints, out double number)
    {
        number = 0;
        return
            text[first] is (>= '0' and <= '9') or '-'
            && FastDoubleParser.TryParseDouble(text[first..], out int length, out number)
            && length > 0
            && char.IsAsciiDigit(text[first + length - 1])
            && double.IsFinite(number)
            && (takesPoints || !text.Slice(first, length).Contains('.'))
            ? first + length
            : -1;
    }

    private readonly record struct Layout(
        char Delimiter,
        int Width,
        int Source,
        int Target,
        int Weight,
        bool TakesPoints
    );

    /// <summary>One thread's lines, of which so many come before it in the block, and what it made of them.</summary>
    private sealed record Part(ReadOnlyMemory<char> Text, int First, int Count)
    {
        public int Taken { get; set; }

        public int TakenCharacters { get; set; }

        public int Smallest { get; set; }

        public int Largest { get; set; }
    }
}
