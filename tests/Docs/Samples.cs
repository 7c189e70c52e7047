#nullable enable annotations
using BiGreedy.Formats;
using BiGreedy.Harness;

namespace BiGreedy.Tests;

/// <summary>The C# in the README and the docs, word for word. <see cref="DocsTests"/> checks that it is.</summary>
[NonParallelizable]
public sealed class Samples
{
    [Test]
    public void Lambda()
    {
        var best = Solver.Maximize(x => x[0] + x[1] - 2 * x[0] * x[1], Box.Unit(2));
        Console.WriteLine($"{best.Value} at ({best.X[0]}, {best.X[1]})");
        Assert.That(best.Value, Is.EqualTo(1));
    }

    [Test]
    public void Budget()
    {
        // csharpier-ignore
        float[][] embeddings = [[2, 0], [1.9f, 0.2f], [0, 1.5f]];
        var affordable = DppObjective.FromFeatures(embeddings).SubjectTo(Constraint.MaxCost([3, 1, 2], budget: 4));
        Console.WriteLine(string.Join(", ", Solver.Maximize(affordable).Selected!)); // 1, 2
        Assert.That(Solver.Maximize(affordable).Selected, Is.EqualTo(new[] { 1, 2 }));
    }

    [Test]
    public void Choosing()
    {
        // csharpier-ignore
        float[][] embeddings = [[1, 0], [0.9f, 0.1f], [0.8f, 0.3f], [0, 1]];
        var options = new DppOptions
        {
            Kernel = SimilarityKind.Cosine,
            Relevance = [0.9, 0.8, 0.7, 0.4],
            Size = 2,
        };
        Solution diverse = Solver.Maximize(DppObjective.FromEmbeddings(embeddings, options));
        Console.WriteLine(string.Join(", ", diverse.Ranking!)); // 0, 3

        Solution medoids = Solver.Minimize(FacilityCost.FromFeatures(embeddings).SubjectTo(Constraint.Size(2)));
        Console.WriteLine(string.Join(", ", medoids.Assignments!)); // 1, 1, 1, 3
        Assert.That(diverse.Ranking, Is.EqualTo(new[] { 0, 3 }));
        Assert.That(medoids.Assignments, Is.EqualTo(new[] { 1, 1, 1, 3 }));
    }

    [Test]
    public void Portfolio()
    {
        // csharpier-ignore
        double[][] covariance = [[4, 1, 0], [1, 2, 0], [0, 0, 1]];
        var risk = new QuadraticObjective(covariance, [0, 0, 0]).SubjectTo(
            Constraint.Linear([1, 1, 1], lower: 1, upper: 1, name: "invested"),
            Constraint.Linear([8, 5, 2], lower: 5, name: "return")
        );
        Solution safest = Solver.Minimize(risk, new() { Gap = 1e-6, AllowNonSubmodular = true });
        Console.WriteLine($"{safest.Value:F4}, at least {safest.LowerBound:F4}"); // 0.5000, at least 0.5000
        Assert.That(safest.X, Is.EqualTo(new[] { 1 / 3.0, 1 / 3.0, 1 / 3.0 }).Within(1e-6));
        Assert.That((safest.Value, safest.LowerBound!.Value), Is.EqualTo((0.5, 0.5)).Within(1e-6));
        Assert.That(safest.Constraints.Select(use => use.IsBinding), Is.All.True);
    }

    [Test]
    public void Quadratic()
    {
        // csharpier-ignore
        double[][] hessian = [[-2, -1], [-1, -2]];
        var box = Box.Uniform(2, 0, double.PositiveInfinity);
        var quadratic = new QuadraticObjective(hessian, [3, 3], box: box);
        Solution solution = Solver.Maximize(quadratic);
        Console.WriteLine(solution);
        Assert.That(quadratic.Value(solution.X), Is.EqualTo(3).Within(1e-12));
        string shown = File.ReadAllText(Path.Join(Workspace.Repository, "docs", "library.md"));
        Assert.That(shown, Does.Contain(solution.ToString().ReplaceLineEndings("\n").Split("\ntime")[0]));
    }

    [Test]
    public void Cut()
    {
        var graph = new Graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]);
        Solution cut = Solver.Maximize(new CutObjective(graph)); // 4 edges, with 0 and 2 on one side
        Assert.That((cut.Value, cut.X[0]), Is.EqualTo((4.0, cut.X[2])));
    }

    [Test]
    public void OwnCursor()
    {
        Solution best = Solver.Maximize(new Crowding([5, 4, 3, 1])); // 7, for the first two; proven optimal
        Assert.That((best.Value, best.IsOptimal), Is.EqualTo((7.0, true)));
    }

    // Each item has a worth, and each pair of chosen items costs 2.
    sealed class Crowding(double[] worths) : Objective(Box.Unit(worths.Length)), IPeaksAtEnds
    {
        public override Submodularity Submodularity => Submodularity.DiminishingReturns;
        public override bool HasExactSlices => true;

        public bool PeaksAtEnd(int coordinate) => true;

        public override double Value(ReadOnlySpan<double> x)
        {
            (double value, double before) = (0, 0);
            for (int i = 0; i < x.Length; i++)
            {
                value += x[i] * (worths[i] - 2 * before);
                before += x[i];
            }

            return value;
        }

        public override Cursor CreateCursor(ReadOnlySpan<double> x) => new CrowdingCursor(worths, x);
    }

    sealed class CrowdingCursor(double[] worths, ReadOnlySpan<double> x) : Cursor(x)
    {
        private double total = x.ToArray().Sum();

        public override Slice SliceAt(int coordinate) => new Line(worths[coordinate] - 2 * (total - Point[coordinate]));

        protected override void OnMove(int coordinate, double z) => total += z - Point[coordinate];
    }

    sealed class Line(double slope) : Slice
    {
        public override double Value(double z) => slope * z;

        public override double Derivative(double z) => slope;

        public override double Peak(double lower, double upper) => slope > 0 ? upper : lower;
    }

    [Test]
    public void DeclaredBlackBox()
    {
        var objective = new BlackBoxObjective(
            x => Math.Sqrt(1 + x[0] + x[1]) - 0.4 * x[0],
            Box.Unit(2),
            Submodularity.DiminishingReturns,
            lipschitz: 0.5
        );
        ViolatingPair? evidence = SubmodularityCheck.FindViolation(objective); // null: none found
        Solution solution = Solver.Maximize(
            objective,
            new SolveOptions { Algorithm = Algorithm.Game, GridPoints = 101 }
        );
        Assert.That(evidence, Is.Null);
        Assert.That(solution.UpperBound, Is.InRange(Math.Sqrt(2), 1.5));
    }

    [Test]
    public void SetFunction()
    {
        var extension = new MultilinearExtension(
            members => Math.Sqrt(members.Count(true)) - 0.3 * members.Count(true),
            items: 10,
            isSubmodular: true
        );
        IReadOnlyList<int>? set = Solver.Maximize(extension).Selected; // three items
        Assert.That(set, Has.Count.EqualTo(3));
    }

    [Test]
    public void FileWithProgress()
    {
        string path = Workspace.Example("towns.csv");
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        Problem problem = Problem.Read("cut", path);
        var progress = new Progress<SolveProgress>(report => Console.WriteLine(report.Phase));
        Solution solution = problem.Solve(new() { Algorithm = Algorithm.Exact }, progress, stop.Token);
        Assert.That(solution.Value, Is.EqualTo(15));
    }

    [Test]
    public void OwnAlgorithmInAStudy()
    {
        using var work = new Workspace();
        (string definition, string folder) = (
            work.Write("study.json", """{"problems": [{"generator": "cut", "n": 5}], "algorithms": ["game"]}"""),
            work["out"]
        );
        StudyResults results = Study.Load(definition, new Centre()).Run(folder);
        Assert.That(
            results.Records.Select(record => (record.Algorithm, record.Value > 0)),
            Is.EqualTo(new[] { ("game", true), ("centre", true) })
        );
    }

    [Test]
    public void AnytimeAlgorithmInAStudy()
    {
        using var bench = new Bench();
        TrialRecord record = bench.Run("", "", Bench.Square, new Flipping()).Records[0];
        Assert.That((record.Value, record.Queries), Is.EqualTo((4, 2000)));
    }

    sealed class Flipping : IAnytimeAlgorithm
    {
        public string Name => "flipping";

        public IReadOnlyList<double> Solve(
            Objective objective,
            long seed,
            TrialTrace trace,
            CancellationToken cancellation
        )
        {
            var random = new Random((int)seed);
            double[] best = objective.Box.Lower.ToArray();
            for (int step = 1; step <= 1000 && !cancellation.IsCancellationRequested; step++)
            {
                double[] x = [.. best];
                int i = random.Next(x.Length);
                x[i] = random.Next(2) == 0 ? objective.Box.Lower[i] : objective.Box.Upper[i];
                best = objective.Value(x) > objective.Value(best) ? x : best;
                trace.Report(best, queries: 2 * step);
            }

            return best;
        }
    }

    sealed class Centre : IStudyAlgorithm
    {
        public string Name => "centre";

        public IReadOnlyList<double> Solve(Objective objective, long seed, CancellationToken cancellation) =>
            [
                .. Enumerable
                    .Range(0, objective.Dimension)
                    .Select(i => (objective.Box.Lower[i] + objective.Box.Upper[i]) / 2),
            ];
    }
}
