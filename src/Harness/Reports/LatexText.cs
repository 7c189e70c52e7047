using System.Text;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Spells any text in ASCII that pdfLaTeX sets without a package.</summary>
internal static class LatexText
{
    private static readonly Dictionary<int, string> Letters = new([
        .. Spellings("&%#_{}", letter => $"\\{letter}"),
        .. Spellings("[]*", letter => $"{{{letter}}}"),
        .. Spellings("-!?", letter => $"{letter}{{}}"),
        .. Named("\\~^<>|", "textbackslash textasciitilde textasciicircum textless textgreater textbar", "\\{0}{{}}"),
        .. Named("ßæÆœŒøØłŁı–—…", "ss ae AE oe OE o O l L i textendash textemdash dots", "\\{0}{{}}"),
        .. Named(
            "αβγδεϵζηθικλμµνξπρσςτυφϕχψω",
            "alpha beta gamma delta varepsilon epsilon zeta eta theta iota kappa lambda mu mu nu xi pi rho sigma "
                + "varsigma tau upsilon varphi phi chi psi omega",
            "$\\{0}$"
        ),
        .. Named("ΓΔΘΛΞΠΣΥΦΨΩ", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega", "$\\{0}$"),
        .. Named("ΑΒΕΖΗΙΚΜΝΟΡΤΧο‘’“”", "A B E Z H I K M N O P T X o ` ' `` ''", "{0}"),
        .. Named(
            "$±×·≤≥≠≈∞→←∇∂ℓ∈√∑",
            "$ pm times cdot leq geq neq approx infty to gets nabla partial ell in surd Sigma",
            "$\\{0}$"
        ),
        .. Named(
            "−°′½¼⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉",
            "- ^\\circ ' 1/2 1/4 ^0 ^1 ^2 ^3 ^4 ^5 ^6 ^7 ^8 ^9 ^- _0 _1 _2 _3 _4 _5 _6 _7 _8 _9",
            "${0}$"
        ),
        .. Named("\"\u00A0", "\\texttt{\"} ~", "{0}"),
    ]);

    /// <summary>The combining marks that LaTeX's first encoding has an accent for.</summary>
    private static readonly Dictionary<int, string> Accents = new(
        Named(
            "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0323\u0327",
            "` ' ^ ~ = u . \" r H v d c",
            "\\{0}"
        )
    );

    /// <summary>One piece for each character. One that the standard fonts lack is shown by its code.</summary>
    public static List<string> Pieces(string text) => [.. NameKey.Of(text).EnumerateRunes().Select(Spell)];

    /// <summary>In ems of Computer Modern, and rather too much than too little.</summary>
    public static double WidthOf(string text) =>
        Pieces(text)
            .Sum(piece =>
                piece switch
                {
                    " " or "." or "," or ":" or "i" or "l" or "j" or "f" => 0.33,
                    "(" or ")" or "r" or "s" or "t" => 0.4,
                    "a" or "c" or "e" or "g" or "o" or [>= '0' and <= '9'] => 0.5,
                    "W" or "M" => 1.03,
                    [>= 'a' and <= 'z' and not ('m' or 'w')] => 0.56,
                    _ when piece.StartsWith("{[}U+", StringComparison.Ordinal) => 5.5,
                    _ => 0.84,
                }
            );

    private static string Spell(Rune letter)
    {
        if (Letters.TryGetValue(letter.Value, out string? spelled) || letter.IsAscii)
        {
            return spelled ?? letter.ToString();
        }

        return
            NameKey.Decomposed(letter.ToString()) is [var plain, var mark]
            && char.IsAsciiLetter(plain)
            && Accents.TryGetValue(mark, out string? accent)
            ? $"{accent}{{{(plain == 'i' ? "\\i" : plain)}}}"
            : $"{{[}}U+{letter.Value:X4}{{]}}";
    }

    private static IEnumerable<KeyValuePair<int, string>> Spellings(string letters, Func<char, string> spell) =>
        letters.Select(letter => KeyValuePair.Create((int)letter, spell(letter)));

    private static IEnumerable<KeyValuePair<int, string>> Named(string letters, string names, string format) =>
        Spellings(letters, letter => string.Format(null, format, names.Split(' ')[letters.IndexOf(letter)]));
}
