namespace BiGreedy.Formats;

/// <summary>A format that is known but not read, with the way to convert it.</summary>
/// <param name="Title">What a file of it is, as in "This is GML".</param>
/// <param name="Remedy">How to convert it. FILE stands for its path in Python, and PATH for that in a shell.</param>
/// <param name="Extensions">The ends of its names, which decide where the content does not.</param>
internal sealed record ForeignFormat(string Title, string Remedy, params string[] Extensions)
{
    public InputException Refusal(Place place, string otherwise = "")
    {
        string path = place.File == "standard input" ? "FILE" : place.File;
        string literal = path.Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal);
        string remedy = Remedy.Contains("PATH", StringComparison.Ordinal)
            ? Remedy.Replace("PATH", ShellText.Quote(path), StringComparison.Ordinal)
            : Remedy.Replace("FILE", $"\"{literal}\"", StringComparison.Ordinal);
        return place.Fault($"This is {Title}, which cannot be read here. {otherwise}{remedy}");
    }
}
