using System.Text.Json.Serialization;

namespace BiGreedy.Harness;

/// <summary>One value of a swept parameter.</summary>
internal sealed record Setting(string Parameter, double Value)
{
    /// <summary>The value of a command's parameter that is no number.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Text { get; init; }

    public override string ToString() => InvariantText.Invariant($"{Parameter}={Text ?? (object)Value}");
}

/// <summary>A problem or an algorithm after its sweeps are expanded.</summary>
/// <param name="Group">Its name in the definition.</param>
/// <param name="Settings">The values of its swept parameters.</param>
/// <param name="Fingerprint">A hash of everything that its results depend on.</param>
internal sealed record Variant(string Group, IReadOnlyList<Setting> Settings, string Fingerprint)
{
    public string Name => NameWithout(null);

    /// <summary>Whether every trial of a problem has the same instance.</summary>
    public bool IsOneInstance { get; init; }

    public double? BestKnown { get; init; }

    /// <summary>The seconds that one trial of an algorithm may take.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? TimeLimit { get; init; }

    /// <summary>How an algorithm's fingerprint starts under any time limit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Lineage { get; init; }

    /// <summary>Whether an algorithm is a user's C# code, which only their program can run.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsOwnCode { get; init; }

    /// <summary>
    /// The hashes of the files that a command names and that may be input or output. Only running it tells which, so
    /// they are no part of the fingerprint, and each record has its own list.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? NamedFiles { get; init; }

    /// <summary>An algorithm. Its name is left out of the fingerprint, since no result depends on it.</summary>
    public static Variant OfAlgorithm(string name, IReadOnlyList<Setting> settings, string lineage, TimeSpan limit) =>
        new(name, settings, lineage + Fingerprints.Of($"{limit.Ticks}"))
        {
            Lineage = lineage,
            TimeLimit = limit.TotalSeconds,
        };

    /// <summary>The same algorithm listed once more, which runs again and keeps records of its own.</summary>
    public Variant Repeated(int times)
    {
        string lineage = Fingerprints.Of($"{Lineage} {times}");
        return this with { Lineage = lineage, Fingerprint = lineage + Fingerprint[lineage.Length..] };
    }

    /// <summary>The first trial that has the same instance as this one.</summary>
    public int InstanceOf(int trial) => IsOneInstance ? 0 : trial;

    public string NameWithout(string? parameter) =>
        string.Join(' ', Settings.Where(setting => setting.Parameter != parameter).Prepend<object>(Group));
}
