namespace BiGreedy;

/// <summary>How advice names things, which differs between C# and the command line.</summary>
/// <param name="Variable">Names a variable, given its place.</param>
/// <param name="Option">Names a setting, given its word.</param>
internal sealed record Wording(Func<int, string> Variable, Func<string, string> Option)
{
    public static Wording OfLibrary { get; } =
        new(i => InvariantText.Invariant($"variable {i}"), word => $"the {word} argument");
}
