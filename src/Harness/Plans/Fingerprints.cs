using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using BiGreedy.Formats;
using BiGreedy.Generators;

namespace BiGreedy.Harness;

/// <summary>Hashes of what a result depends on, so that a stale one is never reused.</summary>
internal static class Fingerprints
{
    public static string ProductVersion { get; } =
        typeof(Solver).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
        ?? "unknown";

    /// <summary>The version and the compiled code, since the code changes between releases too.</summary>
    public static string Product { get; } =
        Of(
            ProductVersion,
            OfCode(typeof(Solver)),
            OfCode(typeof(Instances)),
            OfCode(typeof(Problem)),
            OfCode(typeof(Fingerprints))
        );

    public static string Of(params IEnumerable<string> parts) =>
        Short(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(parts.Select(part => $"{part.Length}:{part}")))));

    /// <summary>Every public setting by its value. A record's own text would show a list only by its type.</summary>
    public static string OfSettings<T>(T settings) => Of(JsonSerializer.Serialize(settings));

    public static string OfCode(Type type) => type.Module.ModuleVersionId.ToString();

    public static string OfFile(string path)
    {
        using var file = InputFile.Open(path);
        return OfBytes(file.Bytes);
    }

    public static string OfBytes(Stream bytes) => Short(SHA256.HashData(bytes));

    private static string Short(byte[] hash) => Convert.ToHexStringLower(hash.AsSpan(0, 10));
}
