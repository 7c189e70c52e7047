namespace BiGreedy;

/// <summary>Algorithm 4 of Niazadeh, Roughgarden and Wang (2018). Needs a DR-submodular objective.</summary>
/// <param name="precision">The share of the range at which bisection stops: the paper's ε/n.</param>
internal sealed class BinaryRule(double precision) : IRule
{
    public Strategy Choose(Slice lower, Slice upper, Interval range)
    {
        double atLower = lower.Derivative(range.Lower);
        double atUpper = upper.Derivative(range.Upper);
        if (atLower <= 0 && atUpper <= 0)
        {
            return Strategy.Pure(range.Lower);
        }

        if (atLower >= 0 && atUpper >= 0)
        {
            return Strategy.Pure(range.Upper);
        }

        double below = 0;
        double above = 1;
        while (above - below > precision)
        {
            double middle = 0.5 * (below + above);
            double z = range.At(middle);

            // The balance falls with z, so its root lies below a negative value. The paper prints the reverse.
            if (((1 - middle) * lower.Derivative(z)) + (middle * upper.Derivative(z)) < 0)
            {
                above = middle;
            }
            else
            {
                below = middle;
            }
        }

        return Strategy.Pure(range.At(0.5 * (below + above)));
    }
}
