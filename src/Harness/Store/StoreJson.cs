using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>A trial's record as it is stored.</summary>
internal sealed record StoredTrial(int FormatVersion, string Key, TrialRecord Record, TrialDetails? Details = null);

/// <summary>The JSON of everything in a results folder.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    NewLine = "\n",
    IgnoreReadOnlyProperties = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(StoredTrial))]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(SlurmBatch))]
internal sealed partial class StoreJson : JsonSerializerContext
{
    public static void Write<T>(string path, T value, JsonTypeInfo<T> type, bool flushToDisk = true) =>
        AtomicFile.Write(
            path,
            stream => stream.Write([.. JsonSerializer.SerializeToUtf8Bytes(value, type), (byte)'\n']),
            flushToDisk
        );

    /// <summary>Reads a file that the product wrote, refusing a later format.</summary>
    public static T Read<T>(string path, JsonTypeInfo<T> type)
    {
        using var file = InputFile.Open(path);
        var root = JsonItem.Read(file);
        if (
            root.Kind == JsonValueKind.Object
            && root.Element.TryGetProperty(FormatVersion.Key, out JsonElement version)
            && version.ValueKind == JsonValueKind.Number
            && version.TryGetInt64(out long number)
        )
        {
            FormatVersion.Require(number, file.Place);
        }

        try
        {
            return root.Element.Deserialize(type) ?? throw new JsonException();
        }
        catch (JsonException exception)
        {
            throw file.Place.Fault(
                $"The file is damaged at {exception.Path}, or is not BiGreedy's. Restore it, or use another folder."
            );
        }
    }
}
