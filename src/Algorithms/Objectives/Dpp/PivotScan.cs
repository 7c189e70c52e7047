using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// Finds greedy's next item without a queue, which for a few choices costs more than the updates that it saves. An item
/// is updated only until it falls behind the best so far, so even where all gains are alike, most rows stay short.
/// </summary>
internal sealed class PivotScan
{
    /// <summary>With more choices, rows are long enough for matrix products to win.</summary>
    public const int MostChoices = 24;

    /// <summary>The widest spread of relevance whose exponentials, times any pivot, neither overflow nor vanish.</summary>
    private const double MostRelevance = 100;

    private readonly PartialCholesky factor;

    /// <summary>What multiplies each pivot: the exponential of its relevance, or 0 once it is out of the running.</summary>
    private readonly double[] weights;

    public PivotScan(DppObjective dpp, PartialCholesky factor)
    {
        this.factor = factor;
        weights = dpp.Relevance is { } relevance
            ? Array.ConvertAll(relevance, Math.Exp)
            : [.. Enumerable.Repeat(1.0, dpp.Dimension)];
    }

    public static bool Suits(DppObjective dpp, int choices) =>
        choices <= MostChoices && dpp.LargestRelevance <= MostRelevance;

    public bool Holds(int item) => weights[item] > 0;

    public void Remove(int item) => weights[item] = 0;

    /// <summary>The first of the items that gain most, up to date; −1 if none has a pivot left or the budget is spent.</summary>
    [MethodImpl(Hardware.Hot)]
    public int Best(Budget budget, double workOfUpdate)
    {
        (double[] pivots, double[] own) = (factor.Pivots, weights);
        (int best, double worth) = (-1, 0);
        for (int item = 0; item < own.Length; item++)
        {
            (best, worth) = pivots[item] * own[item] > worth ? (item, pivots[item] * own[item]) : (best, worth);
        }

        if (best < 0)
        {
            return best;
        }

        // The one that was best is likely to be good still, and so sets a high bar at once.
        factor.CatchUp(best);
        worth = pivots[best] * own[best];
        for (int item = 0; item < own.Length; item++)
        {
            if (pivots[item] * own[item] < worth || own[item] == 0)
            {
                continue;
            }

            factor.CatchUp(item, floor: worth / own[item]);
            double now = pivots[item] * own[item];
            if (now > worth || (now == worth && item < best))
            {
                // The floor is rounded, so the row may have stopped just short.
                factor.CatchUp(item);
                now = pivots[item] * own[item];
                (best, worth) = now > worth || (now == worth && item < best) ? (item, now) : (best, worth);
            }

            if (!budget.Spend(workOfUpdate))
            {
                return -1;
            }
        }

        return best;
    }
}
