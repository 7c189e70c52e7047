namespace BiGreedy.Formats;

/// <summary>As much of Python's printed values as an edge's attributes need.</summary>
internal static class PythonText
{
    /// <summary>The first separator that stands outside brackets, and if told so outside quotes; −1 for none.</summary>
    public static int IndexOutside(ReadOnlySpan<char> text, char separator, bool heedsQuotes)
    {
        (int depth, char quote) = (0, default);
        for (int k = 0; k < text.Length; k++)
        {
            char letter = text[k];
            if (quote != default)
            {
                k += letter == '\\' ? 1 : 0;
                quote = letter == quote ? default : quote;
            }
            else if (letter == separator && depth <= 0)
            {
                return k;
            }
            else
            {
                quote = heedsQuotes && letter is '\'' or '"' ? letter : default;
                depth += (letter is '(' or '[' or '{' ? 1 : 0) - (letter is ')' or ']' or '}' ? 1 : 0);
            }
        }

        return -1;
    }

    /// <summary>Takes the next entry off a dictionary's text, which is given without its braces.</summary>
    public static bool TryTakeEntry(
        ref ReadOnlySpan<char> entries,
        out ReadOnlySpan<char> key,
        out ReadOnlySpan<char> value
    )
    {
        int comma = IndexOutside(entries, ',', heedsQuotes: true);
        ReadOnlySpan<char> entry = comma < 0 ? entries : entries[..comma];
        int colon = IndexOutside(entry, ':', heedsQuotes: true);
        key = colon < 0 ? default : Bare(entry[..colon]);
        value = colon < 0 ? default : Bare(entry[(colon + 1)..]);
        entries =
            colon < 0 ? entries
            : comma < 0 ? default
            : entries[(comma + 1)..];
        return colon >= 0;
    }

    /// <summary>Without quotes, and without the "np.float64(…)" that NumPy prints around a number.</summary>
    private static ReadOnlySpan<char> Bare(ReadOnlySpan<char> value)
    {
        value = value.Trim();
        value = value.StartsWith("np.") && value.EndsWith(')') ? value[(value.IndexOf('(') + 1)..^1] : value;
        return value is ['\'', .., '\''] or ['"', .., '"'] ? value[1..^1] : value;
    }
}
