using System.Text.Json;
using System.Xml.Linq;
using BiGreedy.Formats;
using BiGreedy.Harness;
using static BiGreedy.Tests.Bench;

namespace BiGreedy.Tests;

/// <summary>What a results folder says of its records, and how a trial comes back out of it.</summary>
public sealed class FolderTests
{
    private const string Sizes = """{"kind": "dpp", "file": "kernel.csv", "size": [1, 2], "best_known": """;

    [Test]
    public void ABestKnownValueBelongsToOneProblemOfASweep()
    {
        using var bench = new Bench();
        bench.Work.Write("in/kernel.csv", "2,1\n1,2");
        IEnumerable<double> Best(string known) =>
            bench
                .Run("\"greedy\"", "", Sizes + known + "}")
                .Content.Summary.Problems.Select(problem => problem.Yardsticks[0].Best);
        Assert.That(Best("[null, 5]"), Is.EqualTo((double[])[Math.Log(2), 5]).Within(1e-12));
        Assert.That(Best("5"), Is.EqualTo((double[])[Math.Log(2), Math.Log(3)]).Within(1e-12));
        Assert.That(bench.Read("out/report.html"), Does.Contain("one value cannot hold"));
        Assert.That(
            () => Best("[5]"),
            Throws.TypeOf<InputException>().With.Message.Contains("1 values for 2 problems")
        );
    }

    [Test]
    public void AFolderOfTheFirstReleaseGetsAWholeReport()
    {
        using var work = new Workspace();
        string source = Path.Join(Workspace.Repository, "tests", "Harness", "Version1");
        foreach (string path in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            work.Write(Path.GetRelativePath(source, path), File.ReadAllText(path));
        }

        Assert.That(work.Run("report", ".").Code, Is.Zero);
        Assert.That(
            File.ReadAllLines(work["trials.csv"]),
            Has.Length.EqualTo(3).And.Some.Contains("1.0053712321735424")
        );
        Assert.That(
            File.ReadAllText(work["report.html"]),
            Does.Contain("AMD EPYC, 2 cores").And.Contain("exited with code 1")
        );
        Assert.That(work.Run("replay", ".", "--algorithm", "game").Output, Does.Match(@"value +1\.00537123217"));
    }

    [Test]
    public void ReportRenewsTheTableOfTrialsButNotTable1sForm()
    {
        using var bench = new Bench();
        bench.Run("\"game\"", "\"trials\": 3,");
        File.Delete(Directory.GetFiles(bench.Work["out/records"])[0]);
        bench.Work.Run("report", "out");
        Assert.That(File.ReadAllLines(bench.Work["out/trials.csv"]), Has.Length.EqualTo(3));

        bench.Work.Run("table1", "--n", "4", "--trials", "2", "--out", "paper");
        string committed = bench.Read("paper/trials.csv");
        Assert.That(bench.Work.Run("report", "paper").Code, Is.Zero);
        Assert.That(bench.Read("paper/trials.csv"), Is.EqualTo(committed));
        Assert.That(
            bench.Work.Run("replay", "paper", "--problem", "softmax", "--algorithm", "GAME", "--trial", "1").Output,
            Does.Match(@"value +([^,]+),.*\nrecorded +\1,")
        );
    }

    [Test]
    public void TheManifestNamesTheMachinesThatMadeTheRecords()
    {
        using var bench = new Bench();
        string Run(int trials, string cores)
        {
            string path = bench.Define("\"game\"", $"\"trials\": {trials},");
            Workspace.Finish(
                bench.Work.Start(Workspace.Executable, ["run", path, "--out", "out"], ("DOTNET_PROCESSOR_COUNT", cores))
            );
            return JsonDocument.Parse(bench.Read("out/manifest.json")).RootElement.GetProperty("processor").GetString();
        }

        Run(2, "3");
        Assert.That(Run(2, "5"), Does.EndWith("3 cores").And.Not.Contain("5 cores"));
        Assert.That(Run(3, "5"), Does.Contain("3 cores").And.Contain("5 cores"));
        Assert.That(
            bench.Read("out/report.html"),
            Does.Match("2 records from .*3 cores").And.Contain("2 kinds of machine")
        );
    }

    [Test]
    public void EveryChartMarksTheAlgorithmThatFailed()
    {
        Workspace.NeedsPosix();
        using var bench = new Bench();
        bench.Run($"\"game\", {Shell("test -e once && echo 1 1; touch once", "flaky")}", "\"trials\": 3,");
        string[] showing =
        [
            .. Directory
                .GetFiles(bench.Work["out/charts"], "*.svg")
                .Select(path => XDocument.Load(path).Root.Value)
                .Where(text => text.Contains("flaky")),
        ];
        Assert.That(
            showing,
            Has.Length.AtLeast(6)
                .And.All.Matches<string>(text => text.Contains("(1 failed)") || text.Contains("1 of 3 failed"))
        );
    }

    [Test]
    public void ManyProblemsOpenOnOneOverview()
    {
        using var bench = new Bench();
        bench.Run(
            "\"game\", \"greedy\"",
            "",
            string.Join(
                ',',
                Enumerable.Range(0, 12).Select(k => $$"""{"name": "p{{k}}", "generator": "cut", "n": 6}""")
            )
        );
        string page = bench.Read("out/report.html");
        Assert.That(page.Split("<figure").Length - 1, Is.EqualTo(3));
        string[] linked =
        [
            .. page.Split("href=\"charts/").Skip(1).Select(rest => bench.Work[$"out/charts/{rest.Split('"')[0]}"]),
        ];
        Assert.That(linked, Has.Length.AtLeast(24).And.All.Exist);
        Assert.That(File.ReadAllLines(bench.Work["out/ranking.csv"]), Has.Length.EqualTo(3));
    }

    [Test]
    public void APointIsKeptUpToTheStatedSize()
    {
        using var bench = new Bench();
        StudyResults results = bench.Run("\"bmbk\"", "", """{"generator": "cut", "n": [10000, 10001]}""");
        Assert.That(
            results.Records.Select(record => results.ReadPoint(record)?.Count),
            Is.EqualTo((int?[])[10_000, null])
        );
    }

    [Test]
    public void AReplayGivesACommandTheSameInstanceAndSeedInView()
    {
        Workspace.NeedsPosix();
        using var bench = new Bench();
        bench.Program("in/other", "echo 0 0 0");
        string algorithms =
            $"{Shell("cp $0 seen-$1; echo thinking >&2; echo 1 0 0")}, {Command("other", "", "./other")}";
        bench.Run(algorithms, "\"trials\": 2,", """{"generator": "nqp-weak", "n": 3}""");
        Dictionary<string, string> seen = Directory
            .GetFiles(bench.Work["in"], "seen-*")
            .ToDictionary(path => path.Split('-')[^1], File.ReadAllText);
        File.Delete(bench.Work["in/other"]);
        File.Delete(bench.Work["in/study.json"]);

        Ran replay = bench.Work.Run("replay", "out", "--algorithm", "mine", "--trial", "1", "--out", "one.json");
        Assert.That(
            replay.Output,
            Does.Match(@"1 0 0\nvalue +([^,]+),.*\nrecorded +\1,").And.Not.Contain("changed"),
            replay.Errors
        );
        Assert.That(replay.Errors, Does.Contain("thinking"));
        Assert.That(bench.Read("one.json"), Is.EqualTo(seen[replay.Output.Split('\n')[1].Split(' ')[^1]]));
    }

    [TestCase("--trial 1", "from 0 to 0")]
    [TestCase("--algorithm gmae", "Did you mean 'game'?")]
    [TestCase("--problem round", "Choose from square")]
    public void AReplayOfNoTrialIsRefused(string flags, string remedy)
    {
        using var bench = new Bench();
        Ran refused = bench.Work.Run(["replay", bench.Define("\"game\""), .. flags.Split(' ')]);
        Assert.That((refused.Code, refused.Errors.Contains(remedy)), Is.EqualTo((2, true)), refused.Errors);
    }

    [TestCase("10pt")]
    [TestCase("12pt")]
    public void TheLatexTablesCompileAndFitAnArticle(string size)
    {
        string latex = Workspace.Needs("BIGREEDY_LATEX");
        using var bench = new Bench();
        string[] names =
        [
            "ours (ε=0.1)",
            "Łódź–é ≤ 10⁻³ µ 算法 😀",
            "[a]_b^c~%&#$\\{}<|>\"--!`",
            new('W', 70),
            "a long name, of many short words, that must wrap",
        ];
        IEnumerable<string> algorithms = names.Select(name =>
            $$"""{"name": {{JsonSerializer.Serialize(name)}}, "algorithm": "projected-gradient"}"""
        );
        bench.Run(
            string.Join(',', algorithms),
            "\"trials\": 3,",
            """{"name": "Größe_λ with a longer name", "generator": "nqp-weak", "n": [5, 6, 7]}"""
        );
        bench.Work.Write(
            "paper.tex",
            $$"""\documentclass[{{size}}]{article}\begin{document}\input{out/summary}\par\input{out/pairs}\par\input{out/ranking}\end{document}"""
        );
        Ran compiled = Workspace.Finish(
            bench.Work.Start(latex, ["-interaction=nonstopmode", "-halt-on-error", "paper.tex"])
        );
        Assert.That(compiled.Code, Is.Zero, compiled.Output);
        Assert.That(bench.Read("paper.log"), Does.Not.Contain("Overfull").And.Not.Contain("Missing character"));
        Assert.That(bench.Read("out/ranking.tex"), Does.Contain("ours ($\\varepsilon$=0.1)"));
    }
}
