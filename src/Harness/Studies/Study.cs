using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>A validated study: every algorithm on every problem, for a number of trials.</summary>
public sealed class Study
{
    private Study(StudySetup setup) => Setup = setup;

    /// <summary>The definition's name.</summary>
    public string Name => Plan.Name;

    internal StudySetup Setup { get; }

    internal StudyPlan Plan => Setup.Plan;

    /// <summary>Reads a definition and checks it, and every file that it names.</summary>
    /// <param name="path">The JSON definition.</param>
    /// <param name="ownAlgorithms">
    /// Your algorithms. Those that the definition does not list by name come after the ones it does.
    /// </param>
    /// <exception cref="InvalidProblemException">The definition, or one of its files, is faulty.</exception>
    public static Study Load(string path, params IReadOnlyList<IStudyAlgorithm> ownAlgorithms)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(ownAlgorithms);
        using var file = InputFile.Open(path);
        return new Study(DefinitionReader.Read(file, new DefinitionOverrides { OwnAlgorithms = ownAlgorithms }));
    }

    /// <summary>Runs the trials that the folder lacks, storing each at once, and writes the report there.</summary>
    /// <param name="folder">Where the results are kept.</param>
    /// <param name="threads">How many trials run at a time; one for each core unless told.</param>
    /// <param name="progress">Told after each trial.</param>
    /// <param name="cancellation">Stops the run. The same call then continues it.</param>
    /// <exception cref="InputException">The folder is in use, or cannot be written.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public StudyResults Run(
        string folder,
        int? threads = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(folder);
        var runner = new TrialRunner(Setup, threads ?? Environment.ProcessorCount, progress, cancellation);
        using var store = ResultFolder.Claim(folder, Plan);
        return StudyResults.After(() => runner.Run(store.FindMissing(), store), store);
    }
}
