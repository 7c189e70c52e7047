namespace BiGreedy.Formats;

/// <summary>Writes a whole solution, in the user's own names.</summary>
internal static class SolutionWriter
{
    /// <summary>Writes JSON if the name ends in .json, and CSV otherwise.</summary>
    public static void Write(string path, Problem problem, Solution solution)
    {
        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            AtomicFile.Write(path, stream => WriteJson(stream, problem, solution));
            return;
        }

        var selected = solution.Selected?.ToHashSet();
        double[]? demand = (problem.Objective as PricingObjective)?.Demand(solution.X);
        string[] header = selected is not null ? ["name", "x", "selected"] : demand is not null ? ["name", "x", "demand"] : ["name", "x"];
        CsvOutput.Write(path, solution.X.Select((x, i) => new object?[] { problem.Names[i], x, selected is null ? demand?[i] : selected.Contains(i) }[..header.Length]).Prepend(header));
    }

    public static void WriteJson(Stream stream, Problem problem, Solution solution) => JsonOutput.WriteObject(stream, indented: false, json =>
    {
        json.WriteString("kind", problem.Kind);
        json.WriteString("algorithm", solution.Algorithm.Name());
        json.WriteNumber("value", solution.Value);
        json.WriteOptional("upper_bound", solution.UpperBound);
        json.WriteOptional("gap", solution.Gap);
        json.WriteBoolean("optimal", solution.IsOptimal);
        json.WriteString("guarantee", solution.Guarantee);
        json.WriteString("why_no_guarantee", solution.WhyNoGuarantee);
        json.WriteString("stop", solution.Stop switch { StopReason.Optimal => "optimal", StopReason.TimeLimit => "time-limit", StopReason.Cancelled => "interrupted", _ => "finished" });
        json.WriteNumber("seconds", solution.Elapsed.TotalSeconds);
        json.WriteOptional("queries", solution.Queries);
        if (solution.Selected is { } selected)
        {
            json.WriteTexts("selected", selected.Select(item => problem.Names[item]));
            json.WriteOptional("selected_value", solution.SelectedValue);
        }

        json.WriteNumbers("x", [.. solution.X]);
        json.WriteTexts("names", problem.Names);
        if (problem.Objective is PricingObjective pricing)
        {
            json.WriteNumbers("demand", pricing.Demand(solution.X));
        }

        json.WriteTexts("notes", [.. problem.Notes, .. Advice.For(problem, solution)]);
    });
}
