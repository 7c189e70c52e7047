namespace BiGreedy;

/// <summary>Keeps every sample's margin, so that a value or a move is one pass over the samples.</summary>
internal sealed class LogisticCursor : Cursor
{
    private readonly LogisticSamples samples;
    private readonly double[] margins;
    private readonly LogisticSlice slice;

    public LogisticCursor(LogisticObjective objective, ReadOnlySpan<double> x)
        : base(x)
    {
        samples = objective.Samples;
        margins = samples.Margins(x, threads: 1);
        slice = new LogisticSlice(objective, margins);
    }

    public override Slice SliceAt(int coordinate) => slice.Along(coordinate, Point[coordinate]);

    protected override void OnMove(int coordinate, double z) =>
        Vectors.AddScaled(samples.Signs[coordinate] * (z - Point[coordinate]), samples.Direction(coordinate), margins);
}
