namespace BiGreedy.Formats;

/// <summary>
/// A place in a file. Lines and columns count from 1, and 0 means unknown. In a table, a column is a cell.
/// </summary>
internal readonly record struct Place(string File, int Line = 0, int Column = 0)
{
    /// <summary>False for an <see cref="Argument"/>, whose caller never saw any lines.</summary>
    public bool HasLines { get; init; } = true;

    public Place At(int line, int column = 0) => HasLines ? new(File, line, column) : this;

    public InputException Fault(string message) => new(this, message);

    public InputException Fault(InvariantText message) => new(this, message.ToString());

    public override string ToString() =>
        File + (Line > 0 ? $", line {Line}" : "") + (Column > 0 ? $", column {Column}" : "");
}

/// <summary>
/// A file that cannot be read or written. The message names the file, the place, the cause and the remedy.
/// </summary>
public sealed class InputException : InvalidProblemException
{
    internal InputException(Place place, string message)
        : base($"{place}: {message}") { }
}
