using BiGreedy.Formats;

namespace BiGreedy.Cli;

/// <summary>A solution in a few lines, for a person.</summary>
internal static class SolutionSummary
{
    private const int ShownValues = 12;
    private const int ShownItems = 30;

    public static void Print(Problem problem, Solution solution)
    {
        Line("read", string.Join("; ", problem.Notes));
        Line("algorithm", solution.Algorithm.Name() + solution.Stop switch { StopReason.Cancelled => " (interrupted: the best so far)", StopReason.TimeLimit => " (time limit reached)", _ => "" });
        Line("value", $"{solution.Value:G10}{Meaning(problem)}");
        Line("upper bound", solution.UpperBound is not { } bound ? "none proven"
            : solution.IsOptimal ? $"{solution.Value:G10} (gap 0: proven optimal)"
            : $"{bound:G10} (gap {solution.Gap:G4}{(solution.Value > 0 ? $", {100 * solution.Gap / solution.Value:G3}% of the value" : "")})");
        Line("guarantee", solution.Guarantee ?? $"none: {solution.WhyNoGuarantee}");
        if (solution.Selected is { } selected)
        {
            string score = $"{(problem.Kind == "dpp" ? "log-determinant" : "cut weight")} {solution.SelectedValue:G10}";
            Line("selected", $"{selected.Count} of {solution.X.Count}, {score}");
            Line("", string.Join(", ", selected.Take(ShownItems).Select(item => SafeText.Excerpt(problem.Names[item]))) + More(selected.Count - ShownItems, ", "));
        }

        if (solution.Selected is null || problem.Objective is MeanFieldObjective)
        {
            PrintValues(problem, solution);
        }

        Line("time", $"{solution.Elapsed.TotalSeconds:0.000} s");
        foreach (string advice in Advice.For(problem, solution))
        {
            Line("note", advice);
        }
    }

    private static string Meaning(Problem problem) => problem.Objective is MeanFieldObjective ? " (ELBO)" : problem.Objective is PricingObjective ? " (profit)" : "";

    private static string More(int hidden, string separator) => hidden > 0 ? $"{separator}and {hidden} more (--out writes them all)" : "";

    /// <summary>All values if they are few, and otherwise the largest.</summary>
    private static void PrintValues(Problem problem, Solution solution)
    {
        int count = solution.X.Count;
        IEnumerable<int> all = Enumerable.Range(0, count);
        int[] shown = [.. (count <= ShownValues ? all : all.OrderByDescending(i => Math.Abs(solution.X[i]))).Take(ShownValues)];
        string[] names = [.. shown.Select(i => SafeText.Visible(SafeText.Excerpt(problem.Names[i])))];
        string heading = problem.Objective switch { PricingObjective => "prices", MeanFieldObjective => "marginals", LogisticObjective => "weights", _ => problem.Kind == "revenue" ? "given" : "x" };
        if (count > ShownValues)
        {
            Line(heading, $"{solution.X.Count(z => z != 0)} of {count} are not 0; the largest:");
        }

        for (int k = 0; k < shown.Length; k++)
        {
            Line(k == 0 && count <= ShownValues ? heading : "", $"{names[k].PadRight(names.Max(name => name.Length))}  {solution.X[shown[k]]:G6}");
        }

        Line("", More(count - ShownValues, ""));
    }

    private static void Line(string heading, string text)
    {
        if (text.Length > 0)
        {
            Console.WriteLine($"{heading,-12} {SafeText.Visible(text)}");
        }
    }
}
