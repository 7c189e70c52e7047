namespace BiGreedy.Formats;

/// <summary>What flags have taken from a problem's own table or archive.</summary>
internal sealed class ItemColumns
{
    public double[]? Costs { get; set; }

    public double[]? Relevance { get; set; }

    public double[]? OpeningCosts { get; set; }

    public IReadOnlyList<string>? Groups { get; set; }
}
