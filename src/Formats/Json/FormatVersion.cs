namespace BiGreedy.Formats;

/// <summary>
/// The version of every file that the product writes to read again: problems, definitions, records, manifests and
/// baselines.
/// </summary>
internal static class FormatVersion
{
    public const int Current = 1;
    public const string Key = "format_version";

    public static void Require(Dictionary<string, JsonItem> members)
    {
        if (members.TryGetValue(Key, out JsonItem version))
        {
            Require(version.Integer(1, int.MaxValue), version.Place);
        }
    }

    public static void Require(long version, Place place)
    {
        if (version > Current)
        {
            throw place.Fault(
                $"This is format version {version}, and this release reads up to {Current}. Update BiGreedy."
            );
        }
    }
}
