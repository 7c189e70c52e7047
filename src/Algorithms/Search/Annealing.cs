using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// Simulated annealing whose proposals send one coordinate to an end of its range. A coordinate that stays, and whose
/// slices can peak inside, goes to its peak. Temperatures come from the losses of those proposals at the start.
/// </summary>
internal static class Annealing
{
    private const double CoolingShare = 0.97;
    private const double FinalTemperatureShare = 0.1;

    /// <summary>Quantiles of the exponential distribution: a loss is accepted if it is below the temperature times one of them.</summary>
    private static readonly double[] Thresholds = [.. Enumerable.Range(0, 4096).Select(k => -Math.Log((k + 0.5) / 4096))];

    [MethodImpl(Hardware.Hot)]
    public static Candidate Run(Walker walker, Xoshiro random, Predicate<double> isOptimal)
    {
        (Cursor cursor, Box box, Budget budget) = (walker.Cursor, walker.Box, walker.Budget);
        bool[] atEnds = [.. Enumerable.Range(0, box.Dimension).Select(walker.Objective.PeaksAtEnd)];
        double sliceWork = walker.Objective.Rates.Slice;
        double passes = budget.Remaining / walker.Objective.Rates.Pass(box.Dimension);

        // A short run must not melt more than it has time to cool.
        double hottest = TypicalLoss(walker) * random.Uniform(0.2, 0.4) * Math.Min(1, Math.Sqrt(passes / 50));
        double lastShare = Math.Min(CoolingShare, 1 - (3 / passes));
        (double[] best, double bestValue) = (cursor.Point.ToArray(), walker.Value);
        for (double used; (used = budget.Used) < lastShare && !isOptimal(bestValue) && budget.Spend(50);)
        {
            double temperature = hottest * (1 - ((1 - FinalTemperatureShare) * used / lastShare));
            foreach (int i in walker.Free)
            {
                Interval range = box[i];
                ulong bits = random.NextBits();
                double here = cursor.Point[i];
                double z = here == range.Lower || (here != range.Upper && (bits & 1) == 0) ? range.Upper : range.Lower;
                double gain = cursor.Gain(i, z);
                if (gain > -temperature * Thresholds[bits >> 52])
                {
                    walker.Move(i, z, gain);
                }
                else if (!atEnds[i])
                {
                    walker.Pass([i], Walker.Coarse * temperature);
                }

                if (!budget.Spend(sliceWork))
                {
                    break;
                }
            }

            if (walker.Value > bestValue)
            {
                cursor.Point.CopyTo(best);
                bestValue = walker.Value;
            }
        }

        walker.Ascend(Walker.Coarse, 100);
        return walker.Value > bestValue ? walker.Snapshot() : Candidate.At(walker.Objective, best);
    }

    /// <summary>The mean loss of a proposal, with the largest tenth left out.</summary>
    private static double TypicalLoss(Walker walker)
    {
        const int Probes = 2000;
        List<double> losses = [];
        for (int k = 0; k < walker.Free.Length && walker.Budget.Spend(walker.Objective.Rates.Slice); k += 1 + (walker.Free.Length / Probes))
        {
            int i = walker.Free[k];
            Interval range = walker.Box[i];
            double loss = Math.Abs(walker.Cursor.Gain(i, walker.Cursor.Point[i] > range.Middle ? range.Lower : range.Upper));
            if (double.IsFinite(loss))
            {
                losses.Add(loss);
            }
        }

        losses.Sort();
        return losses.Count == 0 ? 0 : losses[..(losses.Count - (losses.Count / 10))].Average();
    }
}
