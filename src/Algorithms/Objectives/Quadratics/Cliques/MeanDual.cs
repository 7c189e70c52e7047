namespace BiGreedy;

/// <summary>
/// The dual of a <see cref="CliqueRelaxation"/>: a constant and a matrix Z, such that the form is at most the constant
/// less sᵀZs on the whole box. Any mean of duals is one, and a running mean is much nearer to definite than the last.
/// </summary>
internal sealed class MeanDual(int spins, Scratch scratch)
{
    /// <summary>The weight of the newest dual, once there are several.</summary>
    private const double LeastWeight = 0.18;

    private readonly Matrix mean = scratch.Matrix(spins, spins),
        factor = scratch.Matrix(spins, spins);
    private double largestTerms;
    private int count;

    /// <summary>The bound that it would give if Z were definite.</summary>
    public double Constant { get; private set; }

    public double ProofWork => RidgedCholesky.Work(spins);

    /// <summary>
    /// Takes in the dual diag(multipliers) − form, whose numbers were summed from terms of the given size.
    /// </summary>
    public void Add(double constant, double[] multipliers, Matrix form, double terms)
    {
        double weight = Math.Max(LeastWeight, 2.0 / (++count + 1));
        (Constant, largestTerms) = (((1 - weight) * Constant) + (weight * constant), Math.Max(largestTerms, terms));
        Vectors.Scale(1 - weight, mean.Entries);
        for (int i = 0; i < spins; i++)
        {
            Vectors.AddScaled(-weight, form.Row(i)[..spins], mean.Row(i));
            mean[i, i] += weight * multipliers[i];
        }
    }

    /// <summary>
    /// The constant plus a margin and an allowance for rounding, if that margin on Z's diagonal makes it definite.
    /// </summary>
    /// <param name="margin">The sum of the additions.</param>
    /// <param name="shares">Each spin's part in it, up to a common factor.</param>
    public double? TryProve(double margin, double[] shares)
    {
        Raise(margin, shares, factor);
        return RidgedCholesky.TryFactor(factor, spins)
            ? Constant + margin + (Cholesky.NoiseFloor(spins) * spins * (largestTerms + margin))
            : null;
    }

    /// <summary>Z with such a margin.</summary>
    public Matrix Raised(double margin, double[] shares) => Raise(margin, shares, new Matrix(spins, spins));

    private Matrix Raise(double margin, double[] shares, Matrix target)
    {
        double scale = margin / shares.Sum();
        mean.Entries.CopyTo(target.Entries);
        for (int i = 0; i < spins; i++)
        {
            target[i, i] += scale * shares[i];
        }

        return target;
    }
}
