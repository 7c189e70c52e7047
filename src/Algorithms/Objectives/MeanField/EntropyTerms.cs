namespace BiGreedy;

/// <summary>
/// The entropy of each marginal (1 + s)/2, which is concave in s². A spin is written s = tanh θ. One without room to
/// move has no entropy.
/// </summary>
internal sealed class EntropyTerms(Box box) : IOwnTerms
{
    /// <summary>Newton's method has then converged, or the function is too flat for that to matter.</summary>
    private const int NewtonSteps = 12;

    /// <summary>Below this, tanh θ is θ to eight digits.</summary>
    private const double SmallAngle = 1e-4;

    /// <summary>The entropy's curvature in s at 0, with its sign turned and halved.</summary>
    private const double Concavity = 0.5;

    /// <summary>The best length solves θ − 2·curvature·tanh θ = 2·pull.</summary>
    public double Hold(int spin, double pull, double curvature)
    {
        double angle = pull / (Concavity - curvature);
        if (box[spin].Width == 0 || angle < SmallAngle)
        {
            return box[spin].Width == 0 ? Math.Max(pull, -curvature) : Concavity - curvature;
        }

        for (int step = 0; curvature < 0 && step < NewtonSteps; step++)
        {
            double length = Math.Tanh(angle);
            angle -= (angle - (2 * curvature * length) - (2 * pull)) / (1 - (2 * curvature * (1 - (length * length))));
        }

        return pull / Math.Tanh(angle);
    }

    /// <summary>
    /// The peak solves θ = 2·multiplier·tanh θ. The tangent in s² bounds the sum, however near θ is to that.
    /// </summary>
    public double Most(int spin, double multiplier)
    {
        if (box[spin].Width == 0 || multiplier <= Concavity)
        {
            return box[spin].Width == 0 ? Math.Max(0, multiplier) : Math.Log(2);
        }

        double angle = 2 * multiplier;
        for (int step = 0; step < NewtonSteps; step++)
        {
            double tanh = Math.Tanh(angle);
            angle -= (angle - (2 * multiplier * tanh)) / (1 - (2 * multiplier * (1 - (tanh * tanh))));
        }

        double length = Math.Tanh(angle);
        double entropy = (angle * (1 - length)) + Precision.LogOnePlus(Math.Exp(-2 * angle));
        double slope = multiplier - (0.5 * angle / length);
        return (multiplier * length * length) + entropy + (slope * ((slope > 0 ? 1 : 0) - (length * length)));
    }
}
