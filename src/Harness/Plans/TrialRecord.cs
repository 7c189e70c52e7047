using System.Text.Json.Serialization;

namespace BiGreedy.Harness;

/// <summary>One run of one algorithm on one instance.</summary>
public sealed record TrialRecord
{
    /// <summary>The problem's name, with the values of its swept parameters.</summary>
    public required string Problem { get; init; }

    /// <summary>The algorithm's name, with the values of its swept parameters.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The trial's number, from 0.</summary>
    public required int Trial { get; init; }

    /// <summary>F at the algorithm's point, as the harness computed it. Null if the trial failed.</summary>
    public double? Value { get; init; }

    /// <summary>The value less that of the better corner of the box.</summary>
    public double? Gain { get; init; }

    /// <summary>The bound that a built-in algorithm proved.</summary>
    public double? UpperBound { get; init; }

    /// <summary>Whether a built-in algorithm proved its point optimal.</summary>
    [JsonPropertyName("optimal")]
    public bool IsOptimal { get; init; }

    /// <summary>The queries made, where they are counted.</summary>
    public long? Queries { get; init; }

    /// <summary>The time that the algorithm alone took.</summary>
    public double? Seconds { get; init; }

    /// <summary>Why the trial failed, or null.</summary>
    public string? Error { get; init; }
}
