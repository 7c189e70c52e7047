using System.Text.Json;

namespace BiGreedy.Harness;

/// <summary>One value of a swept parameter.</summary>
internal sealed record Setting(string Parameter, double Value);

/// <summary>A problem or an algorithm after its sweeps are expanded.</summary>
/// <param name="Group">Its name in the definition.</param>
/// <param name="Settings">The values of its swept parameters.</param>
/// <param name="Fingerprint">A hash of everything that its results depend on.</param>
internal sealed record Variant(string Group, IReadOnlyList<Setting> Settings, string Fingerprint)
{
    public string Name => NameWithout(null);

    /// <summary>Whether every trial has the same instance.</summary>
    public bool IsOneInstance { get; init; }

    public double? BestKnown { get; init; }

    /// <summary>The first trial that has the same instance as this one.</summary>
    public int InstanceOf(int trial) => IsOneInstance ? 0 : trial;

    public string NameWithout(string? parameter) =>
        string.Join(
            ' ',
            Settings
                .Where(setting => setting.Parameter != parameter)
                .Select(setting => InvariantText.Invariant($"{setting.Parameter}={setting.Value}"))
                .Prepend(Group)
        );
}

/// <summary>A trial's place in a plan.</summary>
internal readonly record struct TrialId(int Problem, int Trial, int Algorithm);

/// <summary>What a study consists of: enough to find and report its results without its input files.</summary>
internal sealed record StudyPlan(
    string Name,
    long Seed,
    int Trials,
    IReadOnlyList<Variant> Problems,
    IReadOnlyList<Variant> Algorithms,
    string DefinitionFile,
    JsonElement Definition
)
{
    public int Count => Problems.Count * Trials * Algorithms.Count;

    /// <summary>Every trial, with those that share an instance side by side.</summary>
    public IEnumerable<TrialId> All() =>
        from problem in Enumerable.Range(0, Problems.Count)
        from trial in Enumerable.Range(0, Trials)
        from algorithm in Enumerable.Range(0, Algorithms.Count)
        select new TrialId(problem, trial, algorithm);

    /// <summary>
    /// The name of a trial's record. It changes with anything that could change the result, and with nothing else.
    /// </summary>
    public string Key(TrialId id) =>
        $"{Problems[id.Problem].Fingerprint}-{Algorithms[id.Algorithm].Fingerprint}-{id.Trial}";

    /// <summary>
    /// A seed that no other problem, trial or algorithm in the study affects. It is below 2³¹, which every language's
    /// generators accept.
    /// </summary>
    public long SeedFor(TrialId id, string purpose) =>
        Seeds.Derive(Seeds.Derive(Seed, Problems[id.Problem].Group, id.Trial), purpose) & int.MaxValue;

    public TrialRecord Blank(TrialId id) =>
        new()
        {
            Problem = Problems[id.Problem].Name,
            Algorithm = Algorithms[id.Algorithm].Name,
            Trial = id.Trial,
        };
}
