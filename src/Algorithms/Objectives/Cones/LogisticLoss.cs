using System.Numerics;
using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>The mean of log(1 + e⁻ᵐ) over margins m, without overflow.</summary>
internal static class LogisticLoss
{
    /// <summary>The loss at margins + step · direction, and its derivative by the step.</summary>
    [MethodImpl(Hardware.Hot)]
    public static (double Loss, double Slope) Mean(ReadOnlySpan<double> margins, ReadOnlySpan<double> direction, double step)
    {
        Vector<double> losses = default, slopes = default;
        int k = 0;
        for (; k + Vector<double>.Count <= margins.Length; k += Vector<double>.Count)
        {
            var along = new Vector<double>(direction[k..]);
            Vector<double> margin = new Vector<double>(margins[k..]) + (step * along);
            Vector<double> small = Vector.Exp(Vector.MaxNative(-Vector.Abs(margin), new Vector<double>(-700)));
            Vector<double> total = Vector<double>.One + small;
            losses += VectorLog.Of(total) + Vector.MaxNative(-margin, Vector<double>.Zero);
            slopes -= along * Vector.ConditionalSelect(Vector.GreaterThan(margin, Vector<double>.Zero), small, Vector<double>.One) / total;
        }

        (double loss, double slope) = (Vector.Sum(losses), Vector.Sum(slopes));
        for (; k < margins.Length; k++)
        {
            double margin = margins[k] + (step * direction[k]);
            double small = Math.Exp(-Math.Abs(margin));
            loss += Math.Log(1 + small) + Math.Max(-margin, 0);
            slope -= direction[k] * (margin > 0 ? small : 1) / (1 + small);
        }

        return (loss / margins.Length, slope / margins.Length);
    }
}
