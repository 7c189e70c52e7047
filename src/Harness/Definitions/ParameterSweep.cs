using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Expands the members that are lists into every combination of their values.</summary>
internal static class ParameterSweep
{
    private const int MaxCombinations = 10_000;

    public static List<(Dictionary<string, JsonItem> Members, List<Setting> Settings)> Expand(
        Dictionary<string, JsonItem> members,
        IEnumerable<string> sweepable,
        bool allowsText = false
    )
    {
        List<(Dictionary<string, JsonItem> Members, List<Setting> Settings)> combinations = [(members, [])];
        foreach (
            string key in sweepable.Where(key =>
                members.TryGetValue(key, out JsonItem value) && value.Kind == JsonValueKind.Array
            )
        )
        {
            List<JsonItem> values = members[key].Items();
            if (values.Count == 0 || (long)values.Count * combinations.Count > MaxCombinations)
            {
                throw members[key]
                    .Fault(
                        $"The sweep over '{key}' has {values.Count} values. "
                            + $"Give at least one, and at most {MaxCombinations} combinations in all."
                    );
            }

            combinations =
            [
                .. from combination in combinations
                from value in values
                select (
                    new Dictionary<string, JsonItem>(combination.Members) { [key] = value },
                    (List<Setting>)[.. combination.Settings, SettingOf(key, value, allowsText)]
                ),
            ];
        }

        return combinations;
    }

    private static Setting SettingOf(string key, JsonItem value, bool allowsText) =>
        allowsText && value.Kind != JsonValueKind.Number
            ? new Setting(key, 0) { Text = value.Scalar() }
            : new Setting(key, value.Number());
}
