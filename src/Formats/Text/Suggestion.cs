namespace BiGreedy.Formats;

/// <summary>The remedy for a word that is not one of the known ones.</summary>
internal static class Suggestion
{
    /// <summary>Words that differ in these parts are close in spelling and opposite in meaning.</summary>
    private static readonly (string, string)[] Opposites =
    [
        ("min", "max"),
        ("lower", "upper"),
        ("incl", "excl"),
        ("least", "most"),
    ];

    /// <summary>A word with one of these before it says the opposite.</summary>
    private static readonly string[] Negations = ["no-", "no_", "non-", "non_", "non", "no", "un"];

    public static string For(string word, IEnumerable<string> known)
    {
        string[] choices = [.. known];
        return Nearest(word, choices) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : $"Choose from {string.Join(", ", choices)}.";
    }

    /// <summary>The known word that was most likely meant, if any is close.</summary>
    public static string? Nearest(string word, IReadOnlyList<string> choices)
    {
        string typed = SafeText.Excerpt(word).ToLowerInvariant();
        choices =
        [
            .. choices.Where(choice => !AreOpposite(typed.TrimStart('-'), choice.TrimStart('-').ToLowerInvariant())),
        ];
        string? nearest = choices.MinBy(choice =>
            (Distance(typed, choice.ToLowerInvariant()), !choice.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
        );
        return nearest is not null && IsClose(typed.TrimStart('-'), nearest.TrimStart('-').ToLowerInvariant())
            ? nearest
            : choices.FirstOrDefault(choice =>
                typed.TrimStart('-').Length > 2 && choice.StartsWith(typed, StringComparison.OrdinalIgnoreCase)
            );
    }

    private static bool AreOpposite(string a, string b) => Opposes(a, b) || Opposes(b, a);

    private static bool Opposes(string a, string b) =>
        Array.Exists(Negations, negation => a == negation + b)
        || Array.Exists(Opposites, pair => Holds(a, pair.Item1) && !Holds(b, pair.Item1) && Holds(b, pair.Item2));

    private static bool Holds(string word, string part) => word.Contains(part, StringComparison.Ordinal);

    /// <summary>A few edits, but fewer than would turn any short word into any other.</summary>
    private static bool IsClose(string typed, string known) =>
        Distance(typed, known)
        <= Math.Min(
            Math.Max(2, known.Length / 3),
            Math.Min(typed.Length, known.Length) - (typed.Length == known.Length ? 1 : 0)
        );

    /// <summary>Edits between two words, with a swap of neighbours counting as one.</summary>
    private static int Distance(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            1 + Math.Min(cost[i - 1, j], cost[i, j - 1]),
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
