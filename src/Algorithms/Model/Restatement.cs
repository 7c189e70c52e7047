namespace BiGreedy;

/// <summary>An objective in other coordinates: F(x) = constant + G(y), where xᵢ = originᵢ ± yᵢ.</summary>
/// <param name="Objective">G.</param>
/// <param name="OriginalBox">The box of x.</param>
internal sealed record Restatement(Objective Objective, Box OriginalBox)
{
    /// <summary>Null for 0.</summary>
    public double[]? Origin { get; init; }

    /// <summary>The coordinates with a minus sign; null for none.</summary>
    public bool[]? Flips { get; init; }

    public double Constant { get; init; }

    /// <summary>How far rounding may have moved the constant.</summary>
    public double ConstantError { get; init; }

    /// <summary>The box of y.</summary>
    public static Box Restate(Box box, double[]? origin, bool[]? flips)
    {
        if (origin is null && flips is null)
        {
            return box;
        }

        double[] a = Restate(box.Lower, origin, flips);
        double[] b = Restate(box.Upper, origin, flips);
        return new Box([.. a.Zip(b, Math.Min)], [.. a.Zip(b, Math.Max)]);
    }

    public double[] ToRestated(ReadOnlySpan<double> x) => Restate(x, Origin, Flips);

    public double[] ToOriginal(double[] y) => Origin is null && Flips is null ? y : [.. y.Select(ToOriginal)];

    /// <summary>A bound on G as a bound on F, rounded upwards.</summary>
    public double ToOriginalBound(double bound)
    {
        double sum = Constant + (bound + ConstantError);
        bool isExact = sum - Constant == bound && sum - bound == Constant;
        return isExact ? sum : double.BitIncrement(sum);
    }

    private static double[] Restate(ReadOnlySpan<double> x, double[]? origin, bool[]? flips)
    {
        double[] y = new double[x.Length];
        for (int i = 0; i < y.Length; i++)
        {
            double from = origin?[i] ?? 0;
            y[i] = flips?[i] == true ? from - x[i] : x[i] - from;
        }

        return y;
    }

    /// <summary>A limit maps to the limit exactly, whatever the sum would round to.</summary>
    private double ToOriginal(double y, int i)
    {
        bool isFlipped = Flips?[i] == true;
        Interval range = OriginalBox[i];
        if (y == Objective.Box.Lower[i] || y == Objective.Box.Upper[i])
        {
            return (y == Objective.Box.Lower[i]) == isFlipped ? range.Upper : range.Lower;
        }

        double from = Origin?[i] ?? 0;
        return range.Clamp(isFlipped ? from - y : from + y);
    }
}
