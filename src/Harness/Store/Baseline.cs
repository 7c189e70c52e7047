using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>The values that a study must keep giving.</summary>
internal sealed class Baseline(Dictionary<(string Problem, string Algorithm, int Trial), double> values)
{
    private const double RelativeTolerance = 1e-9;

    // A value that should be 0 has no size to be relative to.
    private const double AbsoluteTolerance = 1e-13;

    public static Baseline Read(string path)
    {
        using InputFile file = File.Exists(path)
            ? InputFile.Open(path)
            : throw new Place(path).Fault("There is no baseline to check against. Write one with --update-baseline.");
        return Read(file);
    }

    public static Baseline Read(InputFile file)
    {
        var root = JsonItem.Read(file);
        Dictionary<string, JsonItem> members = root.Members(FormatVersion.Key, "values");
        FormatVersion.Require(members);
        Dictionary<(string, string, int), double> values = [];
        foreach (JsonItem series in root.Required(members, "values").Items())
        {
            Dictionary<string, JsonItem> parts = series.Members("problem", "algorithm", "trials");
            foreach ((int trial, JsonItem value) in series.Required(parts, "trials").Items().Index())
            {
                values[(series.Required(parts, "problem").Text(), series.Required(parts, "algorithm").Text(), trial)] =
                    value.Number();
            }
        }

        return new Baseline(values);
    }

    /// <summary>Writes the values of a run in which every trial succeeded.</summary>
    public static void Write(string path, IEnumerable<TrialRecord> records) =>
        AtomicFile.Write(path, stream => JsonOutput.WriteObject(stream, indented: true, json =>
            {
                json.WriteNumber(FormatVersion.Key, FormatVersion.Current);
                json.WriteStartArray("values");
                foreach (
                    IGrouping<(string Problem, string Algorithm), TrialRecord> series in records.GroupBy(record =>
                        (record.Problem, record.Algorithm)
                    )
                )
                {
                    json.WriteStartObject();
                    json.WriteString("problem", series.Key.Problem);
                    json.WriteString("algorithm", series.Key.Algorithm);
                    json.WriteNumbers("trials", [.. series.Select(record => record.Value.GetValueOrDefault())]);
                    json.WriteEndObject();
                }

                json.WriteEndArray();
            }));

    /// <summary>
    /// One line for each value that moved, is new, or is gone. A run with fewer trials is compared on those.
    /// </summary>
    public List<string> Differences(IReadOnlyList<TrialRecord> records, int trials)
    {
        List<string> differences = [];
        foreach (TrialRecord record in records)
        {
            string trial = $"{record.Problem}, {record.Algorithm}, trial {record.Trial}";
            if (!values.TryGetValue((record.Problem, record.Algorithm, record.Trial), out double expected))
            {
                differences.Add($"{trial}: not in the baseline");
            }
            else if (
                record.Value is not { } value
                || !(Math.Abs(value - expected) <= Math.Max(AbsoluteTolerance, RelativeTolerance * Math.Abs(expected)))
            )
            {
                differences.Add(
                    InvariantText.Invariant($"{trial}: was {expected}, now {(object?)record.Value ?? "failed"}")
                );
            }
        }

        differences.AddRange(
            values
                .Keys.Where(key => key.Trial < trials)
                .Except(records.Select(record => (record.Problem, record.Algorithm, record.Trial)))
                .Select(key => $"{key.Problem}, {key.Algorithm}, trial {key.Trial}: in the baseline, but not run")
        );
        return differences;
    }
}
