using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Runs trials on several threads, scores each answer, and stores it at once.</summary>
internal sealed class TrialRunner(Study study, int threads, IProgress<StudyProgress>? progress, CancellationToken cancellation)
{
    private const double FeasibilityTolerance = 1e-9;

    private readonly Dictionary<(int Problem, int Trial), Lazy<Instance>> instances = [];
    private readonly Lock gate = new();

    public void Run(IReadOnlyList<TrialId> trials, ResultFolder store)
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
            throw new TrialFailedException($"The answer has {SafeText.Count(answer.Count, "number")}, but the problem has {objective.Dimension} variables.");
        }

        double[] x = new double[answer.Count];
        for (int i = 0; i < x.Length; i++)
        {
            Interval range = objective.Box[i];
            double scale = double.IsFinite(range.Width) ? range.Magnitude : Math.Abs(range.Clamp(answer[i]));
            x[i] = Math.Abs(range.Clamp(answer[i]) - answer[i]) <= FeasibilityTolerance * scale
                ? range.Clamp(answer[i])
                : throw new TrialFailedException(InvariantText.Invariant($"The answer is infeasible: x[{i}] = {answer[i]} is outside [{range.Lower}, {range.Upper}]."));
        }

        return objective is DppObjective { Size: { } size } && !(objective.Box.IsVertex(x) && x.Sum() == size)
            ? throw new TrialFailedException($"The answer is infeasible: it must have {size} ones, and zeros elsewhere.")
            : x;
    }

    private (int Problem, int Trial) InstanceOf(TrialId id) => (id.Problem, study.Plan.Problems[id.Problem].InstanceOf(id.Trial));

    private TrialRecord Attempt(TrialId id, string scratchFolder)
    {
        TrialRecord blank = study.Plan.Blank(id);
        try
        {
            Instance instance = Shared(id).Value;
            Answer answer = study.Algorithms[id.Algorithm].Solve(new TrialInput(instance.Objective, study.Plan.SeedFor(id, "solver"), study.TimeLimit, scratchFolder, cancellation));
            double value = instance.Objective.Value(Feasible(answer.X, instance.Objective));
            return !double.IsFinite(value) ? throw new TrialFailedException("The objective has no finite value at the answer.") : blank with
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
            return blank with { Error = exception is TrialFailedException or InvalidProblemException ? exception.Message : $"{exception.GetType().Name}: {exception.Message}" };
        }
    }

    private Lazy<Instance> Shared(TrialId id)
    {
        lock (gate)
        {
            instances.TryAdd(InstanceOf(id), new Lazy<Instance>(() => new Instance(study.Problems[id.Problem].Create(study.Plan.SeedFor(id, "instance")))));
            return instances[InstanceOf(id)];
        }
    }

    private sealed record Instance(Objective Objective)
    {
        public double BetterCorner { get; } = BetterCornerOf(Objective);

        /// <summary>A fixed size or a missing limit leaves no corner, and then the gain is over the point nearest to 0.</summary>
        private static double BetterCornerOf(Objective objective)
        {
            Box box = objective.Box;
            if (objective is DppObjective { Size: not null } || objective.UpperCorner == UpperCorner.Infinite || MissingLimits.AreIn(objective, box))
            {
                return objective.Value(box.NearestToZero());
            }

            return Math.Max(objective.Value(box.Lower), objective.Value(box.Upper));
        }
    }
}
