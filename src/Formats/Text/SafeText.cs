using System.Globalization;
using System.Text;

namespace BiGreedy.Formats;

/// <summary>Users' text, made fit to show.</summary>
internal static class SafeText
{
    /// <summary>
    /// Spells out the characters that would steer a terminal, break a line, reorder text or be illegal in XML.
    /// </summary>
    public static string Visible(string text)
    {
        var visible = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool isUnsafe =
                Rune.IsControl(rune)
                || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
            _ = isUnsafe
                ? visible.Append(CultureInfo.InvariantCulture, $"\\u{rune.Value:X4}")
                : visible.Append(rune.ToString());
        }

        return visible.ToString();
    }

    public static string Excerpt(ReadOnlySpan<char> text, int length = 40) =>
        text.Length <= length ? text.ToString() : $"{text[..length]}...";

    /// <summary>"1 edge", "1,200 edges".</summary>
    public static string Count(long count, string noun) =>
        InvariantText.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
