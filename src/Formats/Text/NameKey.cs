using System.Globalization;
using ADRaffy.ENSNormalize;

namespace BiGreedy.Formats;

/// <summary>Makes names equal that Unicode counts as the same text, such as é in one character or in two.</summary>
internal static class NameKey
{
    /// <summary>No text below this character has two forms.</summary>
    private const char FirstCombiningMark = '\u0300';

    /// <summary>
    /// The name in normal form C. The runtime's own method does nothing in a program without ICU, as the tool is.
    /// </summary>
    public static string Of(string name) => MayNeedComposing(name) ? ENSNormalize.NF.NFC(name) : name;

    /// <summary>The name in normal form D, in which an accent follows its letter.</summary>
    public static string Decomposed(string name) => ENSNormalize.NF.NFD(name);

    /// <summary>The number that a cell spells, also as 3.0 or 3.000e+00; −1 for a name. 007 is a name.</summary>
    public static int WholeNumber(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || !char.IsAsciiDigit(cell[0]))
        {
            return -1;
        }

        if (int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int id))
        {
            return cell.Length > 1 && cell[0] == '0' ? -1 : id;
        }

        return
            cell.Contains('.')
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsInteger(value)
            && value < int.MaxValue
            ? (int)value
            : -1;
    }

    /// <summary>Spares most files the loading of Unicode's tables.</summary>
    public static bool MayNeedComposing(ReadOnlySpan<char> name)
    {
        foreach (char letter in name)
        {
            if (letter >= FirstCombiningMark && (IsMark(letter) || IsInBlockWithOtherForms(letter)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsMark(char letter) =>
        char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static bool IsInBlockWithOtherForms(char letter) =>
        letter
            is '\u0374'
                or '\u037E'
                or '\u0387' // Greek punctuation
                or (>= '\u0900' and <= '\u11FF') // Indic and Tibetan letters, and the parts of Korean syllables
                or (>= '\u1F70' and <= '\u2001') // Greek with oxia, and quads
                or (>= '\u2126' and <= '\u212B') // Ohm, Kelvin and Ångström
                or '\u2329'
                or '\u232A'
                or '\u2ADC' // Angle brackets and forking
                or (>= '\u302A' and <= '\u302F') // Tone marks
                or (>= '\uD800' and <= '\uD83A') // Historic scripts and music, but no emoji
                or '\uD87E'
                or (>= '\uF900' and <= '\uFB4F'); // Compatibility ideographs, and Hebrew with points
}
