using BiGreedy.Formats;

namespace BiGreedy.Cli;

/// <summary>A solution in a few lines, for a person.</summary>
internal static class SolutionSummary
{
    private const int ShownValues = 12;
    private const int ShownItems = 30;

    public static void Print(Problem problem, Solution solution)
    {
        AnswerLabels labels = problem.Labels;
        Line("read", string.Join("; ", problem.Notes));
        Line("algorithm", SolutionText.Algorithm(solution));
        Line("value", SolutionText.Value(solution) + (labels.Value is { } meaning ? $" ({meaning})" : ""));
        Line(SolutionText.BoundHeading(solution), SolutionText.Bound(solution));
        foreach (string range in SolutionText.LogPartition(solution))
        {
            Line("log Z", range);
        }

        Line("guarantee", SolutionText.Guarantee(solution));
        if (solution.Selected is { } selected)
        {
            IEnumerable<string> names = selected.Take(ShownItems).Select(item => SafeText.Excerpt(problem.Names[item]));
            Line("selected", $"{selected.Count} of {solution.X.Count}, {labels.SetValue} {solution.SelectedValue:G10}");
            Line("", string.Join(", ", names) + More(selected.Count - ShownItems, ", "));
        }

        if (solution is { Ranking: { Count: > 0 } ranking, Gains: { } gains })
        {
            PrintRanking(problem, ranking, gains, solution.Assignments);
        }

        // A point that is no set is the answer even where a set comes with it.
        bool isFractional = !problem.Objective.Region.IsBox && solution.X.Any(z => !double.IsInteger(z));
        if ((labels.Variables ?? (isFractional ? "x" : null)) is { } heading)
        {
            PrintValues(heading, problem, solution);
        }

        foreach ((int k, string use) in SolutionText.Constraints(solution).Index())
        {
            Line(k == 0 ? "constraints" : "", use);
        }

        Line("time", SolutionText.Time(solution));
        foreach (string advice in problem.Advise(solution))
        {
            Line("note", advice);
        }
    }

    private static string More(int hidden, string separator) =>
        hidden > 0 ? $"{separator}and {hidden} more (--out writes them all)" : "";

    private static void PrintRanking(
        Problem problem,
        IReadOnlyList<int> ranking,
        IReadOnlyList<double> gains,
        IReadOnlyList<int>? assignments
    )
    {
        string[] names =
        [
            .. ranking.Take(ShownValues).Select(item => SafeText.Visible(SafeText.Excerpt(problem.Names[item]))),
        ];
        for (int k = 0; k < names.Length; k++)
        {
            string served = assignments is null ? "" : $", serves {assignments.Count(site => site == ranking[k])}";
            Line(
                k == 0 ? "ranking" : "",
                $"{names[k].PadRight(names.Max(name => name.Length))}  gain {gains[k]:G6}{served}"
            );
        }

        Line("", More(ranking.Count - ShownValues, ""));
    }

    /// <summary>All values if they are few, and otherwise the largest.</summary>
    private static void PrintValues(string heading, Problem problem, Solution solution)
    {
        int count = solution.X.Count;
        IEnumerable<int> all = Enumerable.Range(0, count);
        int[] shown =
        [
            .. (count <= ShownValues ? all : all.OrderByDescending(i => Math.Abs(solution.X[i]))).Take(ShownValues),
        ];
        string[] names = [.. shown.Select(i => SafeText.Visible(SafeText.Excerpt(problem.Names[i])))];
        if (count > ShownValues)
        {
            Line(heading, $"{solution.X.Count(z => z != 0)} of {count} are not 0; the largest:");
        }

        for (int k = 0; k < shown.Length; k++)
        {
            Line(
                k == 0 && count <= ShownValues ? heading : "",
                $"{names[k].PadRight(names.Max(name => name.Length))}  {solution.X[shown[k]]:G6}"
            );
        }

        Line("", More(count - ShownValues, ""));
    }

    private static void Line(string heading, string text)
    {
        if (text.Length > 0)
        {
            Console.WriteLine(SolutionText.Line(heading, SafeText.Visible(text)));
        }
    }
}
