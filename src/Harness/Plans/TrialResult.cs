namespace BiGreedy.Harness;

/// <summary>What an algorithm had by some moment: its best value, and its lowest proven bound.</summary>
internal readonly record struct CurvePoint(double Seconds, long? Queries, double Value, double? Bound);

/// <summary>What is kept of a trial beyond its public record. Folders of the first release have none of it.</summary>
internal sealed record TrialDetails
{
    /// <summary>Stands in <see cref="NamedFiles"/> for the hash of a file that the command writes.</summary>
    public const string Written = "written";

    /// <summary>The most variables for which x is kept. It then takes up to 300 kB.</summary>
    public const int MostKeptVariables = 10_000;

    public static TrialDetails None { get; } = new();

    public Machine? Machine { get; init; }

    /// <summary>The time limit, if the trial would have ended the same way under any longer one.</summary>
    public double? SufficientLimit { get; init; }

    /// <summary>The time of a command's whole process, if the record's time is the one that it reported.</summary>
    public double? ProcessSeconds { get; init; }

    /// <summary>The files that a command named, by their hashes as it found them.</summary>
    public IReadOnlyDictionary<string, string>? NamedFiles { get; init; }

    /// <summary>The improvements on the way to the answer, if there were any.</summary>
    public IReadOnlyList<CurvePoint>? Curve { get; init; }

    public double[]? X { get; init; }

    /// <summary>Whether every file that the command may have read is as it was.</summary>
    public bool HoldsFor(Variant algorithm)
    {
        IEnumerable<string> names = [.. NamedFiles?.Keys ?? [], .. algorithm.NamedFiles?.Keys ?? []];
        return names.All(name =>
            NamedFiles?.GetValueOrDefault(name) is var then
            && (then == Written || then == algorithm.NamedFiles?.GetValueOrDefault(name))
        );
    }
}

/// <summary>A finished trial.</summary>
internal sealed record TrialResult(TrialRecord Record, TrialDetails Details)
{
    /// <summary>The way to the answer, which is its last point. Empty for a failure.</summary>
    public IReadOnlyList<CurvePoint> Curve =>
        Record is { Value: { } value, Seconds: { } seconds }
            ? [.. Details.Curve ?? [], new CurvePoint(seconds, Record.Queries, value, Record.UpperBound)]
            : [];

    /// <summary>A study's worth of points need not fit in memory.</summary>
    public TrialResult WithoutPoint() => this with { Details = Details with { X = null } };
}
