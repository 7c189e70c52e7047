using System.Text.Json;

namespace BiGreedy.Harness;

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
    /// <summary>What in the definition was not taken as it stands.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The full path of the folder that the definition's paths start from, if it is known.</summary>
    public string? DefinitionFolder { get; init; }

    /// <summary>The number of variables that replaced the definition's.</summary>
    public int? Size { get; init; }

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

    public TrialId? Find(string problem, string algorithm, int trial)
    {
        static int PlaceOf(string name, IEnumerable<Variant> all) =>
            all.ToList().FindIndex(variant => variant.Name == name);
        var id = new TrialId(PlaceOf(problem, Problems), trial, PlaceOf(algorithm, Algorithms));
        return id is { Problem: >= 0, Algorithm: >= 0 } ? id : null;
    }

    public TrialRecord Blank(TrialId id) =>
        new()
        {
            Problem = Problems[id.Problem].Name,
            Algorithm = Algorithms[id.Algorithm].Name,
            Trial = id.Trial,
        };
}
