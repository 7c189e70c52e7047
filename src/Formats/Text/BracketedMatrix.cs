using System.Text.RegularExpressions;

namespace BiGreedy.Formats;

/// <summary>A matrix typed in brackets, as in MATLAB, NumPy or JSON.</summary>
internal static partial class BracketedMatrix
{
    public static bool Matches(InputFile file) => file.Beginning.Contains('[') && Opening().IsMatch(file.Beginning);

    /// <summary>The matrix with one row on each line.</summary>
    public static StringReader AsRows(InputFile file)
    {
        string text = file.OpenText().ReadToEnd();
        int opening = text.IndexOf('[');
        if (!text.TrimEnd().TrimEnd(';').EndsWith(']'))
        {
            throw file
                .Place.At(text.AsSpan().Count('\n') + 1)
                .Fault("The matrix's bracket is never closed. Check that the file was saved in full.");
        }

        string linesAbove = new('\n', text.AsSpan(0, opening).Count('\n'));
        return new StringReader(linesAbove + RowEnd().Replace(text[opening..], "\n").Replace('[', ' '));
    }

    [GeneratedRegex(@"^(\w+\s*=\s*)?\[[\s\[]*[-+.\d]+(?![-+.\d]*\]\s*[-\d])")]
    private static partial Regex Opening();

    [GeneratedRegex(@"[\];][\];, \t]*(\r?\n)?")]
    private static partial Regex RowEnd();
}
