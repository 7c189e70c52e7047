using System.Diagnostics;

namespace BiGreedy;

/// <summary>The way in: maximises an objective over its box.</summary>
public static class Solver
{
    /// <summary>Maximises a C# function. For a guarantee or a bound, declare what you know of it in a <see cref="BlackBoxObjective"/>.</summary>
    public static Solution Maximize(PointFunction function, Box box, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        Maximize(new BlackBoxObjective(function, box), options, progress, cancellation);

    /// <summary>Maximises an objective. Cancelling does not throw: it returns the best point so far.</summary>
    /// <exception cref="InvalidProblemException">The objective is not submodular or not finite, or the options do not suit it.</exception>
    public static Solution Maximize(Objective objective, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        options ??= new SolveOptions();
        RequireSolvable(objective, options);

        long start = Stopwatch.GetTimestamp();
        int threads = options.Threads ?? (objective.CallsUserCode ? 1 : Environment.ProcessorCount);
        Objective oriented = ReflectedObjective.InItsOrthant(objective, out bool[]? flips);
        CountedObjective? counted = oriented.HasExactSlices ? null : new(oriented, isShared: threads > 1);
        var context = new SolveContext(counted ?? oriented, options, threads, progress, cancellation);
        Outcome outcome = Run(context);

        double[] x = ReflectedObjective.Reflect(outcome.Best.X, flips);
        (int[]? selected, double? selectedValue) = RoundToSet(objective, x, outcome.Best.Value, threads);
        (string? guarantee, string? whyNone) = Guarantees.Of(objective, options.Algorithm, outcome);
        return new Solution
        {
            Algorithm = options.Algorithm,
            X = Array.AsReadOnly(x),
            Value = outcome.Best.Value,
            UpperBound = double.IsFinite(outcome.Bound) ? Math.Max(outcome.Bound, outcome.Best.Value) : null,
            IsOptimal = outcome.IsOptimal,
            Guarantee = guarantee,
            WhyNoGuarantee = whyNone,
            Selected = selected is null ? null : Array.AsReadOnly(selected),
            SelectedValue = selectedValue,
            Queries = counted?.Queries ?? outcome.GridQueries,
            Stop = outcome.IsOptimal ? StopReason.Optimal
                : cancellation.IsCancellationRequested ? StopReason.Cancelled
                : context.IsOver ? StopReason.TimeLimit
                : StopReason.Finished,
            Elapsed = Stopwatch.GetElapsedTime(start),
        };
    }

    internal static void RequireSolvable(Objective objective, SolveOptions options)
    {
        options.Validate();
        if (objective.Submodularity == Submodularity.Violated && !options.AllowNonSubmodular)
        {
            string cause = objective.Violation is { } entry ? InvariantText.Invariant($": entry [{entry.Row}, {entry.Column}] = {entry.Value} {entry.Cause}") : "";
            throw new InvalidProblemException($"The objective is not submodular{cause}. Set AllowNonSubmodular to solve it without a guarantee.");
        }

        if (options.Algorithm == Algorithm.Exact && !Provers.CanProve(objective))
        {
            throw new InvalidProblemException($"exact needs a submodular objective with exact slices, or a quadratic of at most {RelaxationTree.MaxVariables} variables. Choose auto instead.");
        }

        if (objective is DppObjective { Size: not null } && options.Algorithm is not (Algorithm.Auto or Algorithm.Exact or Algorithm.Greedy))
        {
            throw new InvalidProblemException($"{options.Algorithm.Name()} cannot keep to a size. Choose auto, exact or greedy, or leave the size out.");
        }
    }

    private static Outcome Run(SolveContext context) => context.Options.Algorithm switch
    {
        Algorithm.Auto or Algorithm.Exact => new AutoSolver(context).Run(),
        Algorithm.DgMeanField => SweepSolver.MeanField(context),
        Algorithm.FrankWolfe => new(GradientMethods.FrankWolfe(context)),
        Algorithm.ProjectedGradient => new(GradientMethods.ProjectedGradient(context)),
        Algorithm.CoordinateAscent => new(CoordinateAscent.Epochs(context, context.Objective.Box.Lower, context.Options.Iterations ?? 1000)),
        Algorithm.Greedy when context.Objective is DppObjective dpp => new(CholeskyGreedy.Run(dpp, context.UntilDone())),
        Algorithm.Greedy => new(LazyGreedy.Run(context.Objective, context.UntilDone())),
        Algorithm sweep => SweepSolver.Run(context, sweep),
    };

    private static (int[]? Items, double? Value) RoundToSet(Objective objective, double[] x, double value, int threads)
    {
        if (objective.SetFunction is not { } setFunction)
        {
            return (null, null);
        }

        double[] vertex = objective.Box.IsVertex(x) ? x : setFunction.RoundToVertex(x, threads);
        return ([.. Enumerable.Range(0, x.Length).Where(i => vertex[i] == 1)], vertex == x && setFunction == objective ? value : setFunction.Value(vertex));
    }
}
