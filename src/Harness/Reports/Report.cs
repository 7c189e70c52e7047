using System.Net;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Writes a study's tables, charts, and one HTML page that holds them all and loads nothing.</summary>
internal sealed partial class Report(StudyRecords results, Manifest manifest, string folder)
{
    public const string FileName = "report.html";

    private readonly StringBuilder page = new();
    private readonly StudyCharts charts = new(results.Plan, results.Summary);
    private readonly string chartFolder = Path.Join(folder, "charts");
    private readonly List<string> chartNames = [];

    public static void Write(StudyRecords results, Manifest manifest, string folder)
    {
        TableExport.WriteAll(Path.Join(folder, "summary"), StudyTables.Summary(results.Summary.Problems));
        TableExport.WriteAll(Path.Join(folder, "pairs"), StudyTables.Pairs(results.Summary.Problems));
        string html = new Report(results, manifest, folder).Compose();
        AtomicFile.WriteText(Path.Join(folder, FileName), writer => writer.Write(html));
    }

    private static string Text(string text) => WebUtility.HtmlEncode(SafeText.Visible(text));

    [GeneratedRegex(@"^\d{2,}-[a-z0-9-]+\.(svg|png)$")]
    private static partial Regex ChartFile();

    private string Compose()
    {
        AtomicFile.CreateFolder(chartFolder);
        AddOpening();
        AddFailures();
        Add("<h2>Overview</h2>");
        Add(
            "<p>The <em>gain</em> is the value less that of the better corner of the box. "
                + "The attainable gain is that of the best value known for each instance.</p>"
        );
        AddCharts(charts.Shares(), "wide");
        foreach ((int index, ProblemSummary problem) in results.Summary.Problems.Index())
        {
            AddProblem(index, problem);
        }

        if (results.Plan.Problems.Concat(results.Plan.Algorithms).Any(variant => variant.Settings.Count > 0))
        {
            Add("<h2 id=\"scaling\">Scaling</h2>");
            AddCharts(charts.Scaling(), "charts");
        }

        AddClosing();
        foreach (
            string stale in Directory
                .GetFiles(chartFolder)
                .Where(path =>
                    ChartFile().IsMatch(Path.GetFileName(path))
                    && !chartNames.Contains(Path.GetFileNameWithoutExtension(path))
                )
        )
        {
            File.Delete(stale);
        }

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
        Add(
            $"<nav>{string.Concat(plan.Problems.Select((problem, k) => $"<a href=\"#problem-{k}\">{Text(problem.Name)}</a> "))}<a "
                + $"href=\"#reproduce\">How to reproduce it</a></nav>"
        );
        if (results.Records.Count < plan.Count)
        {
            Add(
                $"<p class=\"warning\">{plan.Count - results.Records.Count} of the {plan.Count} runs have not "
                    + $"finished. Run the study again to complete it.</p>"
            );
        }
    }

    private void AddFailures()
    {
        if (results.Failures.Any())
        {
            Add("<h2>Failures</h2>");
            Add(
                $"<p class=\"warning\">{SafeText.Count(results.Failures.Count(), "run")} failed. "
                    + $"They are left out of every statistic, and the next run tries them again.</p>"
            );
            Add(TableExport.Html(StudyTables.Failures(results.Failures)));
        }
    }

    private void AddProblem(int index, ProblemSummary problem)
    {
        Add($"<h2 id=\"problem-{index}\">{Text(problem.Problem.Name)}</h2>");
        Add($"<p>The optimum is proven for {problem.Proven} of {SafeText.Count(problem.Instances, "instance")}.</p>");
        Add(TableExport.Html(StudyTables.Summary([problem]).Only(column => column.Key != "problem")));
        AddCharts(charts.For(problem), "charts");
        if (problem.Pairs.Count > 0)
        {
            Add($"<details{(problem.Pairs.Count <= 10 ? " open" : "")}><summary>Paired differences</summary>");
            Add(TableExport.Html(StudyTables.Pairs([problem]).Only(column => column.Key != "problem")));
            Add("</details>");
        }
    }

    private void AddCharts(IEnumerable<Chart> group, string layout)
    {
        Add($"<div class=\"{layout}\">");
        foreach (Chart chart in group)
        {
            using (chart)
            {
                chartNames.Add($"{chartNames.Count + 1:D2}-{FileNames.Slug(chart.Title)}");
                string svg = chart.Save(Path.Join(chartFolder, chartNames[^1]));
                Add(
                    $"<figure role=\"img\" "
                        + $"aria-label=\"{Text(chart.Title)}\">{svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]}</figure>"
                );
            }
        }

        Add("</div>");
    }

    private void AddClosing()
    {
        using var definition = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                definition,
                new JsonWriterOptions
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            manifest.Definition.WriteTo(writer);
        }

        Add(
            $"""
            <h2>How to read it</h2>
            <ul>
            <li>Within a trial, every algorithm gets the same instance and seed. The harness computes each value itself.</li>
            <li>± 95% is half the width of Student's t interval. For paired differences it holds for all of a problem's pairs at once (Bonferroni), and p is adjusted by Holm's method.</li>
            <li>Values within one part in 10<sup>9</sup> tie. Best counts the trials that tie the best known value.</li>
            <li>Seconds are medians on one thread, and for a command include starting it.</li>
            <li>Boxes show quartiles. Whiskers end at the last value within 1.5 box lengths.</li>
            </ul>
            <h2 id="reproduce">How to reproduce it</h2>
            <p>Run by BiGreedy {Text(manifest.ProductVersion)} with seed {manifest.Seed} and {SafeText.Count(
                manifest.Trials,
                "trial"
            )}; {Text(manifest.Runtime)}; {Text(manifest.Processor)}.
            Save the definition below beside the files that it names, and run:</p>
            <pre>bigreedy run {Text(ShellText.Quote(manifest.DefinitionFile))}</pre>
            <details><summary>{Text(manifest.DefinitionFile)}</summary><pre>{WebUtility.HtmlEncode(
                Encoding.UTF8.GetString(definition.ToArray())
            )}</pre></details>
            </body>
            </html>
            """
        );
    }
}
