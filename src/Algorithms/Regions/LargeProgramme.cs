namespace BiGreedy;

/// <summary>
/// Linear programmes that may be too large for the dense simplex. That gets a limited amount of work, which is enough
/// where few rows bind or it starts near the end. Otherwise <see cref="PrimalDual"/> gives the answer.
/// </summary>
internal sealed class LargeProgramme(Region region) : LinearProgramme
{
    /// <summary>The simplex's work in one solve, and its share of the time that is left.</summary>
    public const double SimplexWork = 100 * Effort.Millisecond;

    private const double SimplexShare = 0.25;

    /// <summary>With more binding rows, one step of the simplex takes longer than one of the other method, many times over.</summary>
    private const int MostBindingRows = 300;

    private readonly DualSimplex simplex = new(region) { MostWork = SimplexWork };
    private PrimalDual? gradients;

    public override LinearOptimum Maximize(PiecewiseLinear function, Budget budget)
    {
        if (simplex.BindingRows <= MostBindingRows)
        {
            Budget part = budget.Part().ForShareOfTime(SimplexShare);
            LinearOptimum optimum = simplex.Maximize(function, part);
            budget.Spend(part.Spent);
            if (!optimum.IsApproximate || budget.IsInterrupted)
            {
                return optimum;
            }
        }

        return (gradients ??= new PrimalDual(region)).Maximize(function, budget);
    }
}
