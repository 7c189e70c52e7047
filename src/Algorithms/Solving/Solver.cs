using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>The way in: maximises an objective over its box.</summary>
public static class Solver
{
    /// <summary>
    /// Maximises a C# function. For a guarantee or a bound, declare what you know of it in a
    /// <see cref="BlackBoxObjective"/>.
    /// </summary>
    public static Solution Maximize(
        PointFunction function,
        Box box,
        SolveOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Maximize(new BlackBoxObjective(function, box), options, progress, cancellation);

    /// <summary>Maximises a function of an array. Each call gets an array of its own.</summary>
    [OverloadResolutionPriority(-1)]
    public static Solution Maximize(
        Func<double[], double> function,
        Box box,
        SolveOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Maximize(new BlackBoxObjective(function, box), options, progress, cancellation);

    /// <summary>Maximises an objective. Cancelling does not throw: it returns the best point so far.</summary>
    /// <exception cref="InvalidProblemException">
    /// The objective is not submodular, is not finite or has no finite optimum, or the options do not suit it.
    /// </exception>
    public static Solution Maximize(
        Objective objective,
        SolveOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(objective);
        options ??= new SolveOptions();
        RequireSolvable(objective, options);
        return new SolveRun(objective, options, progress, cancellation).Solve();
    }

    /// <summary>Refuses an objective and options that do not suit each other.</summary>
    internal static void RequireSolvable(Objective objective, SolveOptions options)
    {
        options.Validate();
        AlgorithmRow algorithm = options.Algorithm.Row();
        if (objective.Submodularity == Submodularity.Violated && !options.AllowNonSubmodular)
        {
            string cause = objective.Violation is { } entry
                ? InvariantText.Invariant($": entry [{entry.Row}, {entry.Column}] = {entry.Value} {entry.Cause}")
                : "";
            throw new InvalidProblemException(
                $"The objective is not submodular{cause}. Set AllowNonSubmodular to solve it without a guarantee."
            );
        }

        if (algorithm.SeeksProof && !CanProve(objective))
        {
            throw new InvalidProblemException(
                $"{algorithm.Name} needs a submodular objective with a cursor and exact slices, "
                    + $"or a quadratic of at most {IPlanner.MostVariablesOfAnyShape} variables. Choose auto instead."
            );
        }

        if (!objective.Region.IsBox && !algorithm.KeepsToRows)
        {
            string[] able = [.. AlgorithmTable.Rows.Where(row => row.KeepsToRows).Select(row => row.Name)];
            throw new InvalidProblemException(
                $"{algorithm.Name} cannot keep to a size. "
                    + $"Choose {string.Join(", ", able[..^1])} or {able[^1]}, or leave the size out."
            );
        }
    }

    /// <summary>Refuses a region in which F has no finite value, which only finding a point can tell.</summary>
    internal static void RequireFeasible(Objective objective)
    {
        if (!objective.Region.IsBox)
        {
            Maximize(objective, new SolveOptions { Algorithm = Algorithm.Greedy, AllowNonSubmodular = true });
        }
    }

    private static bool CanProve(Objective objective) =>
        objective is IPlanner { ProvesAnyShape: true }
        || (StandardPlan.CanBranch(objective) && !CountedObjective.IsNeededFor(objective));
}
