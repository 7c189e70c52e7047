using System.Globalization;
using System.Text.Json;
using BiGreedy.Formats;
using BiGreedy.Harness;
using MathNet.Numerics.LinearAlgebra;

namespace BiGreedy.Tests;

/// <summary>What a new user tries first.</summary>
public class LibraryTests
{
    private static readonly double[,] Square =
    {
        { 2, -0.5 },
        { -0.5, 3 },
    };
    private static readonly Graph Triangle = new(3, [0, 1, 2], [1, 2, 0], [1, 1, 1]);

    [Test]
    public void EveryFormOfMatrixMakesTheSameObjectives()
    {
        double[][] jagged =
        [
            [2, -0.5],
            [-0.5, 3],
        ];
        float[][] floats =
        [
            [2, -0.5f],
            [-0.5f, 3],
        ];
        MatrixInput[] forms =
        [
            Square,
            jagged,
            floats,
            jagged.ToList(),
            floats.ToList(),
            new[,]
            {
                { 2, -0.5f },
                { -0.5f, 3 },
            },
            Array.ConvertAll(floats, row => (ReadOnlyMemory<float>)row),
            CreateMatrix.DenseOfArray(Square),
            CreateMatrix.SparseOfRowArrays(floats),
        ];
        (double[] x, Box box) = ([0.25, 0.5], Box.Unit(2));
        Objective[] expected =
        [
            new QuadraticObjective(Square, x),
            new PricingObjective(x, x, Square, box),
            DppObjective.FromKernel(Square),
            DppObjective.FromFeatures(Square),
            MeanFieldObjective.Flid(x, Square),
            new LogisticObjective(Square, [true, false], box),
            new ConeObjective(y => y[0] * y[1], Square, box),
        ];
        foreach (MatrixInput form in forms)
        {
            Objective[] made =
            [
                new QuadraticObjective(form, CreateVector.Dense(x)),
                new PricingObjective(x, x.ToList(), form, box),
                DppObjective.FromKernel(form),
                DppObjective.FromFeatures(form),
                MeanFieldObjective.Flid(x, form),
                new LogisticObjective(form, [true, false], box),
                new ConeObjective(y => y[0] * y[1], form, box),
            ];
            Assert.That(
                made.Select(objective => objective.Value(x)),
                Is.EqualTo(expected.Select(objective => objective.Value(x)))
            );
        }

        Assert.That(
            DppObjective.FromFeatures(new float[][] { [1, 2, 2] }).Value([1]),
            Is.EqualTo(Math.Log(9)).Within(1e-12)
        );
        Assert.That(new QuadraticObjective(CreateMatrix.DenseOfArray(Square), [1, 1]).Value([1, 1]), Is.EqualTo(4));
    }

    [Test]
    public void EveryFormOfGraphHasTheSameEdges()
    {
        List<(int, int)> pairs = [(0, 1), (1, 2), (2, 0)];
        Graph[] forms =
        [
            new(3, [0, 1, 2], [1, 2, 0]),
            new(3, pairs),
            new(pairs),
            new([(0, 1, 1.0), (1, 2, 1), (2, 0, 1)]),
            new(3, Triangle.Edges()),
        ];
        Assert.That(forms.Select(graph => graph.Edges()), Is.All.EqualTo(Triangle.Edges()));
        Assert.That(new Graph(pairs, directed: true).Edges(), Does.Contain((2, 0, 1.0)));
    }

    [Test]
    public void AFunctionOfAnArrayIsSolvedAndMayChangeItsArray()
    {
        Func<double[], double> function = x =>
        {
            double value = x.Sum() - (2 * x[0] * x[1]);
            Array.Clear(x);
            return value;
        };
        var objective = new BlackBoxObjective(
            function,
            new Box(new List<double> { 0, 0 }, Enumerable.Repeat(1.0, 2)),
            Submodularity.Submodular
        );
        Solution solution = Solver.Maximize(objective);
        Assert.That((solution.Value, objective.Value(solution.X)), Is.EqualTo((1.0, 1.0)));
        Assert.That(Solver.Maximize(x => x.Sum(), Box.Unit(3)).Value, Is.EqualTo(3));
    }

    [Test]
    public void CallsThatCompiledBeforeTheOverloadsStillDo()
    {
        double[] ones = [1, 1];
        Func<ReadOnlySpan<double>, double> value = new CutObjective(Triangle).Value;
        Assert.That(value([1, 0, 0]), Is.EqualTo(2));
        Assert.That(
            new[] { new Box(ones, ones), new Box([0, 0], ones), new Box([0, 0], [1, 1]) }.Select(box => box.Dimension),
            Is.All.EqualTo(2)
        );
        Assert.That(new Graph(1, default, default, default).NodeCount, Is.EqualTo(1));
        Assert.That(new BlackBoxObjective(x => x[0], Box.Unit(1), partial: (_, _) => 1).Value([0.5]), Is.EqualTo(0.5));
    }

    [Test]
    public void NullIsRefusedByName()
    {
        Box box = Box.Unit(2);
        (string Name, Action Call)[] calls =
        [
            ("hessian", () => _ = new QuadraticObjective(null, [1])),
            ("linear", () => _ = new QuadraticObjective(new double[][] { [1] }, null)),
            ("matrix", () => DppObjective.FromFeatures((float[][])null)),
            ("features", () => DppObjective.FromFeatures(new double[][] { [1], null })),
            ("kernel", () => DppObjective.FromKernel(null)),
            ("weights", () => MeanFieldObjective.Flid([1], (double[,])null)),
            ("graph", () => _ = new CutObjective(null)),
            ("graph", () => MeanFieldObjective.Ising(null)),
            ("graph", () => _ = new AdvocateRevenue(null)),
            ("graph", () => _ = new TrialRevenue(null)),
            ("edges", () => _ = new Graph(2, null)),
            ("box", () => _ = new LogisticObjective(Square, [true, false], null)),
            ("prices", () => _ = new PricingObjective([1, 1], [1, 1], Square, null)),
            ("prices", () => new PricingObjective([1, 1], [1, 1], Square, box).Demand(null)),
            ("u", () => new ConeObjective(x => x[0], Square, box).ToOriginal(null)),
            ("function", () => Solver.Maximize(null, box)),
            ("function", () => Solver.Maximize((Func<double[], double>)null, box)),
            ("objective", () => Solver.Maximize(null)),
            ("kind", () => Problem.Read(null, "a")),
            ("path", () => Problem.Read("qp", null)),
            ("path", () => Study.Load(null)),
            ("folder", () => StudyResults.Open(null)),
            ("family", () => Generators.Instances.Generate(null, 3)),
        ];
        Assert.That(
            calls.Select(call => Assert.Throws<ArgumentNullException>(() => call.Call()).ParamName),
            Is.EqualTo(calls.Select(call => call.Name))
        );
    }

    [Test]
    public void APointOfTheWrongLengthIsRefused([Values(1, 4)] int length)
    {
        Objective[] others =
        [
            Zoo.Wavy(3, 1),
            new MultilinearExtension(_ => 0, 3),
            new ConeObjective(x => x[0], new double[1, 3], Box.Unit(3)),
        ];
        foreach (Objective objective in Zoo.Kinds.Select(kind => Zoo.Make(kind, 3, 1)).Concat(others))
        {
            Assert.That(
                () => objective.Value(new double[length]),
                Throws.TypeOf<InvalidProblemException>().With.Message.Contains($"has {length} coordinates")
            );
            Assert.That(() => objective.CreateCursor(new double[length]), Throws.TypeOf<InvalidProblemException>());
        }
    }

    [Test]
    public void DataOfTheWrongShapeIsRefused() =>
        Assert.That(
            new Action[]
            {
                () => DppObjective.FromFeatures(new double[][] { [1, 2], [1] }),
                () => DppObjective.FromFeatures(Array.Empty<float[]>()),
                () => _ = new Graph(3, [0, 1], [1]),
                () => _ = new Graph(new List<(int, int)>()),
                () => _ = new PricingObjective([1, 1], [1], Square, Box.Unit(2)),
                () => _ = new QuadraticObjective(Square, [1]),
                () => MeanFieldObjective.Flid([1], Square),
            }.Select(call => Assert.Catch(() => call())),
            Is.All.TypeOf<InvalidProblemException>()
        );

    [Test]
    [SetCulture("de-DE")]
    public void ASolutionPrintsAsASummary()
    {
        Solution solution = Solver.Maximize(
            new CutObjective(new Graph([(0, 1, 1.5)])),
            new() { Algorithm = Algorithm.Greedy }
        );
        string[] expected =
        [
            "algorithm    greedy",
            "value        1.5",
            "upper bound  none proven",
            "guarantee    none: greedy is a baseline without one",
            "selected     0",
            "x            1, 0",
            $"time         {solution.Elapsed.TotalSeconds.ToString("0.000", CultureInfo.InvariantCulture)} s",
        ];
        Assert.That(solution.ToString().Split(Environment.NewLine), Is.EqualTo(expected));
    }

    [Test]
    public void ASolutionSurvivesJsonWithItsAdvice([Values] bool asOnTheWeb)
    {
        JsonSerializerOptions options = asOnTheWeb ? JsonSerializerOptions.Web : JsonSerializerOptions.Default;
        Solution similar = Solver.Maximize(
            DppObjective.FromKernel(
                new[,]
                {
                    { 1, 0.5 },
                    { 0.5, 1 },
                }
            )
        );
        Solution priced = Solver.Maximize(
            new PricingObjective(
                [1],
                [1],
                new double[,]
                {
                    { -1 },
                },
                Box.Uniform(1, 2, 3)
            ),
            new() { Algorithm = Algorithm.Game, GridPoints = 5 }
        );
        Assert.That(similar.Advice.Single(), Does.Contain("the empty set is an optimum").And.Not.Contain("--"));
        Assert.That(priced.Advice.Single(), Does.Contain("variable 0 a negative demand"));
        foreach (Solution solution in new[] { similar, priced, Solver.Maximize(new CutObjective(Triangle)) })
        {
            Solution copy = JsonSerializer.Deserialize<Solution>(JsonSerializer.Serialize(solution, options), options);
            Assert.That(copy.Equals(solution) && copy.GetHashCode() == solution.GetHashCode());
            Assert.That(copy.ToString(), Is.EqualTo(solution.ToString()));
            Assert.That(
                copy.Equals(solution with { X = [7] }) || copy.Equals(solution with { Selected = [7] }),
                Is.False
            );
        }
    }

    [Test]
    public void AUsersCutIsProvenOnceItSaysWhereItPeaks()
    {
        var cut = new CutObjective(Zoo.Graph(34, new Random(1), directed: false));
        Solution solution = Solver.Maximize(new PeaksAtEnds(new UsersCopy(cut)));
        Assert.That(solution.IsOptimal);
        Assert.That(solution.Value, Is.EqualTo(Solver.Maximize(cut).Value).Within(1e-9));
    }

    private sealed class PeaksAtEnds(Objective inner) : Objective(inner.Box), IPeaksAtEnds
    {
        public override Submodularity Submodularity => inner.Submodularity;

        public override bool HasExactSlices => true;

        public bool PeaksAtEnd(int coordinate) => true;

        public override double Value(ReadOnlySpan<double> x) => inner.Value(x);

        public override Cursor CreateCursor(ReadOnlySpan<double> x) => inner.CreateCursor(x);
    }
}
