using System.Net;
using System.Text;
using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Writes a study's tables, charts, and one HTML page that shows them and loads nothing.</summary>
internal sealed class Report(StudyRecords results, Manifest manifest, string folder)
{
    public const string FileName = "report.html";

    /// <summary>With more problems than this, each is folded away, and its charts are links.</summary>
    private const int MostOpenProblems = 6;

    /// <summary>A longer table is folded away.</summary>
    private const int MostOpenRows = 10;

    private readonly StringBuilder page = new();
    private readonly StudyCharts charts = new(results.Plan, results.Summary);
    private readonly ChartFolder chartFolder = new(folder);

    private bool IsLarge => results.Plan.Problems.Count > MostOpenProblems;

    public static void Write(StudyRecords results, Manifest manifest, string folder)
    {
        TrialTables.Write(results, folder);
        TableExport.WriteAll(Path.Join(folder, "summary"), StudyTables.Summary(results.Summary.Problems));
        TableExport.WriteAll(Path.Join(folder, "pairs"), StudyTables.Pairs(results.Summary.Problems));
        TableExport.WriteAll(Path.Join(folder, "ranking"), StudyTables.Ranking(results.Summary.Standings));
        string html = new Report(results, manifest, folder).Compose();
        AtomicFile.WriteText(Path.Join(folder, FileName), writer => writer.Write(html));
    }

    public static string Text(string text) => WebUtility.HtmlEncode(SafeText.Visible(text));

    private string Compose()
    {
        AddOpening();
        AddWarnings();
        AddOverview();
        Add(IsLarge ? "<h2>Each problem</h2>" : "");
        foreach ((int index, ProblemSummary problem) in results.Summary.Problems.Index())
        {
            AddProblem(index, problem);
        }

        if (charts.Scaling().ToList() is [_, ..] scaling)
        {
            Add("<h2 id=\"scaling\">Scaling</h2>");
            AddCharts(scaling, asLinks: IsLarge && scaling.Count > MostOpenProblems);
        }

        Add(ReportNotes.Of(results, manifest));
        Add("</body>\n</html>");
        chartFolder.RemoveStale();
        return page.ToString();
    }

    private void Add(string html) => page.Append(html).Append('\n');

    private void AddOpening()
    {
        StudyPlan plan = results.Plan;
        using var style = new StreamReader(
            typeof(Report).Assembly.GetManifestResourceStream("report.css") ?? Stream.Null
        );
        Add(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Text(plan.Name)}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Text(plan.Name)}</h1>
            """
        );
        if (
            plan.Definition.ValueKind == JsonValueKind.Object
            && plan.Definition.TryGetProperty("description", out JsonElement description)
        )
        {
            Add($"<p>{Text(description.ToString())}</p>");
        }

        Add(
            $"<p>{SafeText.Count(plan.Problems.Count, "problem")}, "
                + $"{SafeText.Count(plan.Algorithms.Count, "algorithm")}, "
                + $"{SafeText.Count(plan.Trials, "trial")} of each.</p>"
        );
        IEnumerable<string> links = IsLarge
            ? [Link("#problem-0", "Each problem")]
            : plan.Problems.Select((problem, k) => Link($"#problem-{k}", problem.Name));
        links = [.. links, Link("#reading", "How to read it"), Link("#reproduce", "How to reproduce it")];
        Add($"<nav>{string.Concat(links)}</nav>");
    }

    private void AddWarnings()
    {
        int unfinished = results.Plan.Count - results.Records.Count;
        if (unfinished > 0)
        {
            Warn(
                $"{unfinished} of the {results.Plan.Count} runs have not finished. Run the study again to complete it."
            );
        }

        results.Warnings.ToList().ForEach(Warn);
        if (results.Failures.Any())
        {
            Warn(
                $"{SafeText.Count(results.Failures.Count(), "run")} failed. "
                    + "They gain nothing in a share, come last in a rank, "
                    + "and are left out of means and pairs. The next run tries them again."
            );
            AddFolded("Failures", StudyTables.Failures(results.Failures));
        }

        void Warn(string text) => Add($"<p class=\"warning\">{Text(text)}</p>");
    }

    private void AddOverview()
    {
        Add("<h2>Overview</h2>");
        Add(
            "<p>The <em>gain</em> is the value less that of the better corner of the box. "
                + "The <em>attainable gain</em> is that of the best value known for each instance, "
                + "and the <em>gap</em> is the part of it that is missed. "
                + "The <em>targets</em> are nine gaps, from 50% down to 0.0001%.</p>"
        );
        Add(TableExport.Html(StudyTables.Ranking(results.Summary.Standings)));
        AddCharts(charts.Overview());
        if (IsLarge)
        {
            AddFolded($"{ShareChart.Title} on each problem", StudyTables.Shares(results.Summary.Problems));
        }
        else
        {
            AddCharts(charts.Shares(), layout: "wide");
        }
    }

    private void AddProblem(int index, ProblemSummary problem)
    {
        string name = Text(problem.Problem.Name);
        Add(
            IsLarge
                ? $"<details id=\"problem-{index}\"><summary>{name}</summary>"
                : $"<h2 id=\"problem-{index}\">{name}</h2>"
        );
        Add($"<p>The optimum is proven for {problem.Proven} of {SafeText.Count(problem.Instances, "instance")}.</p>");
        Add(TableExport.Html(StudyTables.Summary([problem]).Only(column => column.Key != "problem")));
        AddCharts(charts.For(problem), asLinks: IsLarge);
        if (problem.Pairs.Count > 0)
        {
            AddFolded("Paired differences", StudyTables.Pairs([problem]).Only(column => column.Key != "problem"));
        }

        Add(IsLarge ? "</details>" : "");
    }

    private void AddFolded(string title, ReportTable table) =>
        Add(
            $"<details{(table.Rows.Count <= MostOpenRows ? " open" : "")}><summary>{title}</summary>\n"
                + $"{TableExport.Html(table)}</details>"
        );

    private void AddCharts(IEnumerable<ChartOrder> group, bool asLinks = false, string layout = "charts")
    {
        IEnumerable<string> shown = chartFolder
            .Save(group)
            .Select(chart =>
                asLinks
                    ? Link(chart.Path, chart.Title)
                    : $"<figure role=\"img\" aria-label=\"{Text(chart.Title)}\">{chart.Svg}</figure>"
            );
        Add($"<div class=\"{(asLinks ? "links" : layout)}\">\n{string.Join('\n', shown)}\n</div>");
    }

    private static string Link(string address, string text) => $"<a href=\"{address}\">{Text(text)}</a> ";
}
