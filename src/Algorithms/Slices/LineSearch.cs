namespace BiGreedy;

/// <summary>A function of one number. Structs implement it, so that a search allocates nothing.</summary>
internal interface IUnivariate
{
    double At(double z);
}

internal readonly struct ValueOf(Slice slice) : IUnivariate
{
    public double At(double z) => slice.Value(z);
}

internal readonly struct SlopeOf(Slice slice) : IUnivariate
{
    public double At(double z) => slice.Derivative(z);
}

/// <summary>Roots and peaks in one dimension.</summary>
internal static class LineSearch
{
    /// <summary>Where a falling function crosses zero, or the end nearest to that. Regula falsi in its Illinois form.</summary>
    public static double FallingRoot<TFunction>(TFunction function, double lower, double upper)
        where TFunction : struct, IUnivariate
    {
        double high = function.At(lower);
        if (!(high > 0))
        {
            return lower;
        }

        double low = function.At(upper);
        if (low >= 0)
        {
            return upper;
        }

        double tolerance = 1e-14 * (upper - lower);
        double z = double.NaN;
        for (int step = 0, lastSide = 0; step < 200 && upper - lower > tolerance; step++)
        {
            // Every fourth step bisects, in case one end's value dwarfs the other's.
            double share = high / (high - low);
            double next = lower + ((step % 4 == 3 || !(share > 1e-9 && share < 1 - 1e-9) ? 0.5 : share) * (upper - lower));
            double value = function.At(next);
            if (value == 0 || Math.Abs(next - z) <= tolerance)
            {
                return next;
            }

            z = next;
            if (value > 0)
            {
                (lower, high, low, lastSide) = (z, value, lastSide > 0 ? low / 2 : low, 1);
            }
            else
            {
                (upper, low, high, lastSide) = (z, value, lastSide < 0 ? high / 2 : high, -1);
            }
        }

        return lower + (0.5 * (upper - lower));
    }

    /// <summary>The peak of a unimodal function by golden sections, each of which narrows the range to 62%.</summary>
    public static double GoldenPeak<TFunction>(TFunction function, double lower, double upper, int steps)
        where TFunction : struct, IUnivariate
    {
        const double Section = 0.3819660112501051;
        double left = lower + (Section * (upper - lower));
        double right = upper - (Section * (upper - lower));
        double atLeft = function.At(left);
        double atRight = function.At(right);
        for (int step = 0; step < steps; step++)
        {
            if (atLeft >= atRight)
            {
                (upper, right, atRight) = (right, left, atLeft);
                left = lower + (Section * (upper - lower));
                atLeft = function.At(left);
            }
            else
            {
                (lower, left, atLeft) = (left, right, atRight);
                right = upper - (Section * (upper - lower));
                atRight = function.At(right);
            }
        }

        return atLeft >= atRight ? left : right;
    }
}
