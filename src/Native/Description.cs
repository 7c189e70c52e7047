using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Native;

/// <summary>The options, each with its help for every kind that takes it. A package makes its types and help from these.</summary>
internal static class Description
{
    /// <summary>Whether the caller may give values from memory in place of the column or file that it names.</summary>
    public static bool TakesValues(SolveOption option) =>
        option is { OfProblem: not null, Argument: "COLUMN" or "NAMES" or "FILE" } and not { Name: "weight" };

    public static void Write(Utf8JsonWriter json)
    {
        json.WriteStartArray("options");
        foreach (SolveOption option in SolveOption.All)
        {
            json.WriteStartObject();
            json.WriteString("key", option.Key);
            json.WriteString("argument", option.Argument);
            json.WriteBoolean("takes_values", TakesValues(option));
            json.WriteStartObject("help");
            foreach (string kind in Problem.Kinds.Append(UserFunction.Kind))
            {
                if (option.HelpFor(kind) is { } help && (kind != UserFunction.Kind || UserFunction.Takes(option)))
                {
                    json.WriteString(kind, help);
                }
            }

            json.WriteEndObject();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
