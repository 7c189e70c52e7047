namespace BiGreedy.Formats;

/// <summary>What the flags of constraints have taken from a problem's own table or archive.</summary>
internal sealed class ItemColumns
{
    public double[]? Costs { get; set; }

    public IReadOnlyList<string>? Groups { get; set; }
}
