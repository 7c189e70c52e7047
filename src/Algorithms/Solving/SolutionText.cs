using static BiGreedy.InvariantText;

namespace BiGreedy;

/// <summary>The lines of a solution's summary. The command prints the same ones, among lines of its own.</summary>
internal static class SolutionText
{
    private const int ShownNumbers = 12;

    public static string Of(Solution solution)
    {
        List<string> lines =
        [
            Line("algorithm", Algorithm(solution)),
            Line("value", Value(solution)),
            Line("upper bound", Bound(solution)),
            Line("guarantee", Guarantee(solution)),
        ];
        if (solution.Selected is { } selected)
        {
            lines.Add(Line("selected", Listed(selected.Count, k => Invariant($"{selected[k]}"))));
        }

        lines.Add(Line("x", Listed(solution.X.Count, i => Invariant($"{solution.X[i]:G6}"))));
        lines.Add(Line("time", Time(solution)));
        lines.AddRange(solution.Advice.Select(advice => Line("note", advice)));
        return string.Join(Environment.NewLine, lines);
    }

    public static string Line(string heading, string text) => $"{heading, -12} {text}";

    public static string Algorithm(Solution solution) =>
        solution.Algorithm.Name()
        + solution.Stop switch
        {
            StopReason.Cancelled => " (interrupted: the best so far)",
            StopReason.TimeLimit => " (time limit reached)",
            _ => "",
        };

    public static string Value(Solution solution) => Invariant($"{solution.Value:G10}");

    public static string Bound(Solution solution)
    {
        if (solution.UpperBound is not { } bound)
        {
            return "none proven";
        }

        if (solution.IsOptimal)
        {
            return $"{Value(solution)} (gap 0: proven optimal)";
        }

        double gap = bound - solution.Value;
        string share = solution.Value > 0 ? Invariant($", {100 * gap / solution.Value:G3}% of the value") : "";
        return Invariant($"{bound:G10} (gap {gap:G4}{share})");
    }

    public static string Guarantee(Solution solution) => solution.Guarantee ?? $"none: {solution.WhyNoGuarantee}";

    public static string Time(Solution solution) => Invariant($"{solution.Elapsed.TotalSeconds:0.000} s");

    private static string Listed(int count, Func<int, string> item)
    {
        string shown =
            count == 0 ? "none" : string.Join(", ", Enumerable.Range(0, Math.Min(count, ShownNumbers)).Select(item));
        return count > ShownNumbers ? Invariant($"{shown}, and {count - ShownNumbers} more") : shown;
    }
}
