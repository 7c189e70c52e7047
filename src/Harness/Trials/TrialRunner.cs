using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Runs trials on several threads, scores each answer, and stores it at once.</summary>
internal sealed class TrialRunner(
    StudySetup study,
    int threads,
    IProgress<StudyProgress>? progress,
    CancellationToken cancellation
)
{
    /// <summary>The share of its limits by which rounding may carry an answer outside them.</summary>
    private const double FeasibilityTolerance = 1e-9;

    private readonly Dictionary<(int Problem, int Trial), Lazy<Instance>> instances = [];
    private readonly Lock gate = new();

    public void Run(IReadOnlyList<TrialId> trials, IRecordStore store)
    {
        // An instance lives from its first trial to its last, so memory does not grow with those already done.
        var usesLeft = trials.CountBy(InstanceOf).ToDictionary();
        int done = 0;
        progress?.Report(new StudyProgress(0, trials.Count));
        Workers.ForEach(trials.Count, threads, index =>
        {
            TrialId id = trials[index];
            cancellation.ThrowIfCancellationRequested();
            TrialRecord record = Attempt(id, store.ScratchFolder);
            cancellation.ThrowIfCancellationRequested();
            store.Save(id, record);
            lock (gate)
            {
                if (--usesLeft[InstanceOf(id)] == 0)
                {
                    instances.Remove(InstanceOf(id));
                }

                progress?.Report(new StudyProgress(++done, trials.Count));
            }
        });
    }

    private static double[] Feasible(IReadOnlyList<double> answer, Objective objective)
    {
        if (answer.Count != objective.Dimension)
        {
            throw new TrialFailedException(
                $"The answer has {SafeText.Count(answer.Count, "number")}, "
                    + $"but the problem has {objective.Dimension} variables."
            );
        }

        Region region = objective.Region;
        double[] given = [.. answer];
        return region.Contains(given) ? given : Repaired(given, region);
    }

    /// <summary>The nearest point inside, if only rounding can have moved the answer from there.</summary>
    private static double[] Repaired(double[] given, Region region)
    {
        double[] x = region.Repair(given);
        for (int i = 0; i < x.Length; i++)
        {
            Interval range = region.Box[i];
            double scale = double.IsFinite(range.Width) ? range.Magnitude : Math.Abs(x[i]);
            if (!(Math.Abs(x[i] - given[i]) <= FeasibilityTolerance * scale))
            {
                string cause = region.Size is { } size
                    ? $"it must have {size} ones, and zeros elsewhere"
                    : InvariantText.Invariant($"x[{i}] = {given[i]} is outside [{range.Lower}, {range.Upper}]");
                throw new TrialFailedException($"The answer is infeasible: {cause}.");
            }
        }

        return x;
    }

    private (int Problem, int Trial) InstanceOf(TrialId id) =>
        (id.Problem, study.Plan.Problems[id.Problem].InstanceOf(id.Trial));

    private TrialRecord Attempt(TrialId id, string scratchFolder)
    {
        TrialRecord blank = study.Plan.Blank(id);
        try
        {
            Instance instance = Shared(id).Value;
            Answer answer = study
                .Algorithms[id.Algorithm]
                .Solve(
                    new TrialInput(
                        instance.Objective,
                        study.Plan.SeedFor(id, "solver"),
                        study.TimeLimit,
                        scratchFolder,
                        cancellation
                    )
                );
            double value = instance.Objective.Value(Feasible(answer.X, instance.Objective));
            return !double.IsFinite(value)
                ? throw new TrialFailedException("The objective has no finite value at the answer.")
                : blank with
                {
                    Value = value,
                    Gain = value - instance.BetterCorner,
                    UpperBound = answer.UpperBound,
                    IsOptimal = answer.IsOptimal,
                    Queries = answer.Queries,
                    Seconds = answer.Elapsed.TotalSeconds,
                };
        }
        catch (Exception exception)
        {
            return blank with
            {
                Error = exception is TrialFailedException or InvalidProblemException
                    ? exception.Message
                    : $"{exception.GetType().Name}: {exception.Message}",
            };
        }
    }

    private Lazy<Instance> Shared(TrialId id)
    {
        lock (gate)
        {
            instances.TryAdd(
                InstanceOf(id),
                new Lazy<Instance>(() =>
                    new Instance(study.Problems[id.Problem].Create(study.Plan.SeedFor(id, "instance")))
                )
            );
            return instances[InstanceOf(id)];
        }
    }

    private sealed record Instance(Objective Objective)
    {
        public double BetterCorner { get; } = BetterCornerOf(Objective);

        /// <summary>
        /// A fixed size or a missing limit leaves no corner, and then the gain is over the point nearest to 0.
        /// </summary>
        private static double BetterCornerOf(Objective objective)
        {
            Box box = objective.Box;
            if (
                !objective.Region.IsBox
                || objective.UpperCorner == UpperCorner.Infinite
                || MissingLimits.AreIn(objective, box)
            )
            {
                return objective.Value(box.NearestToZero());
            }

            return Math.Max(objective.Value(box.Lower), objective.Value(box.Upper));
        }
    }
}
