namespace BiGreedy;

/// <summary>Gradients from a walker's slices, for an objective that has no faster way.</summary>
internal sealed class CursorGradients : IGradientSource
{
    private readonly Walker walker;
    private readonly double[] scales;
    private double lastValue;

    public CursorGradients(Walker walker)
    {
        this.walker = walker;

        // A first step then takes the steepest coordinate across its range.
        double[] widths = Array.ConvertAll(walker.Box.ToIntervals(), range => range.Width);
        double steepest = walker.Gradient().Zip(widths, (slope, width) => Math.Abs(slope) * width).Max();
        scales = Array.ConvertAll(widths, width => steepest > 0 ? width * width / steepest : 0);
    }

    public double[] Precondition(double[] vector, int[] held) => Vectors.Times(scales, vector);

    public double Value(ReadOnlySpan<double> x) => lastValue = walker.Evaluate(x);

    public double[] Gradient(ReadOnlySpan<double> x)
    {
        walker.MoveTo(x, lastValue);
        return walker.Gradient();
    }
}
