using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Makes an answer of what a command printed last: a vector, or a JSON object.</summary>
internal static class CommandOutput
{
    private const string Example = """{"x": [0.5, 1], "seconds": 0.2, "trace": [{"seconds": 0.1, "x": [0, 1]}]}""";

    public static Answer Read(ProcessOutput output, Instance instance)
    {
        string text = output.Text.TrimEnd();
        if (!text.EndsWith('}'))
        {
            return new Answer(PrintedVector.AtEndOf(text, instance.Objective.Dimension), output.Elapsed);
        }

        using JsonDocument document = LastObject(text)
            ?? throw Faulty($"it ends with '{text[Math.Max(0, text.Length - 100)..]}', which is not valid");
        JsonElement root = document.RootElement;
        double? seconds = Amount(root, "seconds");
        return new Answer(Point(root), seconds is { } own ? TimeSpan.FromSeconds(own) : output.Elapsed)
        {
            Queries = (long?)Amount(root, "queries"),
            Curve = Scored(Member(root, "trace"), instance),
            Details = new TrialDetails { ProcessSeconds = seconds is null ? null : output.Elapsed.TotalSeconds },
        };
    }

    /// <summary>Goes back to the brace that the last one closes. Log lines before it may hold others.</summary>
    private static JsonDocument? LastObject(string text)
    {
        (int depth, bool isInText) = (0, false);
        for (int at = text.Length - 1; at >= 0; at--)
        {
            if (text[at] == '"')
            {
                int backslashes = at - text.AsSpan(0, at).TrimEnd('\\').Length;
                isInText ^= backslashes % 2 == 0;
            }

            depth += isInText ? 0 : (text[at] == '}' ? 1 : 0) - (text[at] == '{' ? 1 : 0);
            if (depth == 0)
            {
                return Parse(text.AsMemory(at));
            }
        }

        return null;
    }

    private static JsonDocument? Parse(ReadOnlyMemory<char> text)
    {
        try
        {
            return JsonDocument.Parse(text);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Any value or bound that a trace claims is ignored: only its points count.</summary>
    private static Curve Scored(JsonElement? trace, Instance instance)
    {
        if (trace is { ValueKind: not JsonValueKind.Array })
        {
            throw Faulty("its \"trace\" is no list");
        }

        List<CurvePoint> points = [];
        foreach (JsonElement step in trace?.EnumerateArray() ?? Enumerable.Empty<JsonElement>())
        {
            double seconds = Amount(step, "seconds") ?? throw Faulty("a step of its trace has no \"seconds\"");
            double[] x = Point(step);
            if (x.Length != instance.Objective.Dimension)
            {
                throw Faulty($"an \"x\" of its trace has {x.Length} numbers, and not {instance.Objective.Dimension}");
            }

            if (instance.TryScore(x) is { } scored)
            {
                points.Add(new CurvePoint(seconds, (long?)Amount(step, "queries"), scored.Value, null));
            }
        }

        var curve = new Curve();
        points.OrderBy(point => point.Seconds).ThenBy(point => point.Queries).ToList().ForEach(curve.Add);
        return curve;
    }

    private static JsonElement? Member(JsonElement owner, string key) =>
        owner.ValueKind == JsonValueKind.Object
        && owner.TryGetProperty(key, out JsonElement value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    private static double[] Point(JsonElement owner) =>
        Member(owner, "x") is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray().Select(item => Number(item) ?? throw Faulty($"an \"x\" holds {Shown(item)}"))]
            : throw Faulty("an \"x\" is missing, or is no list");

    /// <summary>R's jsonlite writes a single number as a list of one.</summary>
    private static double? Amount(JsonElement owner, string key)
    {
        double most = key == "seconds" ? TimeSpan.MaxValue.TotalSeconds / 2 : long.MaxValue / 2;
        if (Member(owner, key) is not { } value)
        {
            return null;
        }

        bool isListOfOne = value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 1;
        return Number(isListOfOne ? value[0] : value) is >= 0 and var amount && amount < most
            ? amount
            : throw Faulty($"its \"{key}\" is {Shown(value)}, where a number from 0 up belongs");
    }

    private static double? Number(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Number => value.GetDouble(),
            JsonValueKind.True => 1,
            JsonValueKind.False => 0,
            _ => null,
        };

    private static string Shown(JsonElement value) => SafeText.Quoted(value.GetRawText());

    private static TrialFailedException Faulty(string cause) =>
        new($"The command's JSON must be like {Example}, but {cause}.");
}
