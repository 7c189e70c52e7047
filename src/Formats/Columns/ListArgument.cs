namespace BiGreedy.Formats;

/// <summary>One number or text for each item, or a list of items, in memory.</summary>
internal sealed class ListArgument : Argument
{
    public ListArgument(string name, double[] numbers)
        : base(name) => Values = new Column(0, null, numbers.Length, row => numbers[row]) { PlaceOf = PlaceOf };

    public ListArgument(string name, IReadOnlyList<string> texts)
        : base(name) => Values = new Column(0, null, texts) { PlaceOf = PlaceOf };

    public Column Values { get; }

    /// <summary>The item that each value belongs to; null if they are in the items' order.</summary>
    public Keys? Keys { get; init; }
}
