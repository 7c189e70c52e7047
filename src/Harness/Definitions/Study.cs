using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>A validated study: every algorithm on every problem, for a number of trials.</summary>
public sealed class Study
{
    internal Study(StudyPlan plan, IReadOnlyList<ProblemCase> problems, IReadOnlyList<AlgorithmCase> algorithms, TimeSpan timeLimit, string baselinePath) =>
        (Plan, Problems, Algorithms, TimeLimit, BaselinePath) = (plan, problems, algorithms, timeLimit, baselinePath);

    /// <summary>The definition's name.</summary>
    public string Name => Plan.Name;

    internal StudyPlan Plan { get; }

    internal IReadOnlyList<ProblemCase> Problems { get; }

    internal IReadOnlyList<AlgorithmCase> Algorithms { get; }

    internal TimeSpan TimeLimit { get; }

    internal string BaselinePath { get; }

    /// <summary>Reads a definition and checks it, and every file that it names.</summary>
    /// <param name="path">The JSON definition.</param>
    /// <param name="ownAlgorithms">Your algorithms. Those that the definition does not list by name come after the ones it does.</param>
    /// <exception cref="InvalidProblemException">The definition, or one of its files, is faulty.</exception>
    public static Study Load(string path, params IReadOnlyList<IStudyAlgorithm> ownAlgorithms)
    {
        using var file = InputFile.Open(path);
        return DefinitionReader.Read(file, new DefinitionOverrides { OwnAlgorithms = ownAlgorithms });
    }

    /// <summary>Runs the trials that the folder lacks, storing each at once, and writes the report there.</summary>
    /// <param name="folder">Where the results are kept.</param>
    /// <param name="threads">How many trials run at a time; one for each core unless told.</param>
    /// <param name="progress">Told after each trial.</param>
    /// <param name="cancellation">Stops the run. The same call then continues it.</param>
    /// <exception cref="InputException">The folder is in use, or cannot be written.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public StudyResults Run(string folder, int? threads = null, IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        var runner = new TrialRunner(this, threads ?? Environment.ProcessorCount, progress, cancellation);
        using var store = ResultFolder.Claim(folder, Plan);
        runner.Run(store.Missing(), store);
        return store.Conclude();
    }
}

/// <summary>How far a run has come.</summary>
/// <param name="Done">The trials finished in this run, failed ones included.</param>
/// <param name="Total">The trials that this run has to do.</param>
public readonly record struct StudyProgress(int Done, int Total);
