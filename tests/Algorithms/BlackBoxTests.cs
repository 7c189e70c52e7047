namespace BiGreedy.Tests;

[Category("Numerical")]
public class BlackBoxTests
{
    /// <summary>On these, every climb from a vertex or from near the lower corner ends at a lower peak.</summary>
    [Test]
    public void APeakInTheMiddleOfAFaceIsFound([Values(5057, 5261, 5437, 5661, 6149, 1222821876)] int seed)
    {
        (Objective waves, Polytope region, double truth) = new ConstraintContractTests("black-box").Make(
            "packing",
            seed
        );
        Assert.That(Solver.Maximize(region.On(waves), new() { Seed = seed }).Value, Is.GreaterThan(truth - 1e-5));
    }

    [Test]
    public void NotANumberGivesAClearError(
        [Values(Algorithm.Game, Algorithm.Binary, Algorithm.Auto, Algorithm.ProjectedGradient)] Algorithm algorithm
    ) =>
        Assert.That(
            () =>
                Solver.Maximize(x => Math.Sqrt(0.5 - x[1]) + (10 * x[1]), Box.Unit(2), new() { Algorithm = algorithm }),
            Throws.TypeOf<InvalidProblemException>().With.Message.Contains("returned NaN at x = (")
        );

    [Test]
    public void NoQueryLeavesTheBox([Values] Algorithm algorithm)
    {
        var box = new Box([0.1, -3], [0.3, 1e-3]);
        var objective = new BlackBoxObjective(
            x => x[0] == box[0].Clamp(x[0]) && x[1] == box[1].Clamp(x[1]) ? x[0] - (x[0] * x[1]) : double.NaN,
            box,
            Submodularity.Submodular
        );
        Assert.That(
            () => Solver.Maximize(objective, new() { Algorithm = algorithm }),
            algorithm == Algorithm.Exact ? Throws.Exception.With.Message.Contains("exact needs") : Throws.Nothing
        );
    }

    [Test]
    public void OnlyWhatIsDeclaredIsPromised()
    {
        static double F(ReadOnlySpan<double> x) => x[0] + x[1] - (2 * x[0] * x[1]);
        Solution undeclared = Solver.Maximize(F, Box.Unit(2));
        Solution declared = Solver.Maximize(new BlackBoxObjective(F, Box.Unit(2), Submodularity.Submodular));
        Assert.That(
            (undeclared.Value, undeclared.Guarantee, undeclared.UpperBound),
            Is.EqualTo((1.0, (string)null, (double?)null))
        );
        Assert.That(declared.Guarantee, Does.Contain("OPT/2").And.Contain("grid"));
        Assert.That(declared.UpperBound, Is.Null);
    }

    [Test]
    public void ALipschitzConstantMakesTheGridsCertificateAProof() => Properties.ForSeeds(60, seed =>
        {
            Objective objective = Zoo.Wavy(1 + (seed % 3), seed);
            double optimum = BruteForce.Optimum(objective, 15);
            foreach (Algorithm algorithm in new[] { Algorithm.Game, Algorithm.Binary, Algorithm.Bmbk })
            {
                Assert.That(
                    Solver
                        .Maximize(objective, new() { Algorithm = algorithm, GridPoints = 2 + (seed % 40) })
                        .UpperBound,
                    Is.GreaterThanOrEqualTo(optimum)
                );
            }
        });

    [Test]
    public void TheGridsSlackCoversAPeakMidwayBetweenSamples(
        [Values(Algorithm.Game, Algorithm.Bmbk)] Algorithm algorithm
    )
    {
        // Both samples are 0, and the steepest tent between them reaches 1.5.
        var tent = new BlackBoxObjective(
            x => 3 * Math.Min(x[0], 1 - x[0]),
            Box.Unit(1),
            Submodularity.Submodular,
            lipschitz: 3
        );
        Assert.That(Solver.Maximize(tent, new() { Algorithm = algorithm, GridPoints = 2 }).UpperBound, Is.EqualTo(1.5));
    }

    [Test]
    public void ExactSlicesWithoutACursorProveNothing()
    {
        Solution solution = Solver.Maximize(new Spike());
        Assert.That((solution.IsOptimal, solution.UpperBound), Is.EqualTo((false, (double?)null)));
        Assert.That(solution.Value, Is.GreaterThan(0.99), "The default grid finds the spike.");
        Assert.That(
            () => Solver.Maximize(new Spike(), new() { Algorithm = Algorithm.Exact }),
            Throws.Exception.With.Message.Contains("with a cursor")
        );
    }

    [Test]
    public void ACursorWithoutExactSlicesIsUsedButProvesNothing()
    {
        Objective inner = Zoo.Make("qp-strong", 4, 1);
        int slices = 0;
        var objective = new UsersCopy(inner) { ClaimsExactSlices = false, OnSlice = () => slices++ };
        Solution solution = Solver.Maximize(objective, new() { Algorithm = Algorithm.Game, GridPoints = 11 });
        Assert.That(
            (slices, solution.Queries, solution.UpperBound),
            Is.EqualTo((8, (long?)((8 * 11) + 1), (double?)null))
        );
        Assert.That(Solver.Maximize(objective).Value, Is.EqualTo(Solver.Maximize(inner).Value).Within(1e-9));
    }

    [Test]
    public void AutoReachesBetweenTheGridPoints() =>
        Assert.That(
            Solver.Maximize(x => -Math.Pow(x[0] - (1 / Math.PI), 2) - Math.Pow(x[1] - x[0] - 0.1, 2), Box.Unit(2)).X,
            Is.EqualTo(new[] { 1 / Math.PI, 0.1 + (1 / Math.PI) }).Within(1e-6)
        );

    [Test]
    public void APartialDerivativeReplacesFiniteDifferences()
    {
        int values = 0;
        var objective = new BlackBoxObjective(
            x => (0 * values++) + (x[0] * (0.5 - x[0])),
            Box.Unit(1),
            partial: (x, _) => 0.5 - (2 * x[0])
        );
        Assert.That(
            Solver.Maximize(objective, new() { Algorithm = Algorithm.Binary }).X[0],
            Is.EqualTo(0.25).Within(1e-3)
        );
        Assert.That(values, Is.EqualTo(1));
    }

    [Test]
    public void TheCheckFindsOneComplementaryPairAmongSubstitutes()
    {
        var objective = new BlackBoxObjective(x => (2.1 * x[1] * x[4]) - Math.Pow(x.ToArray().Sum(), 2), Box.Unit(8));
        ViolatingPair pair = SubmodularityCheck.FindViolation(objective);
        double F(IEnumerable<double> x) => objective.Value([.. x]);
        Assert.That(
            F(pair.X.Zip(pair.Y, Math.Max)) + F(pair.X.Zip(pair.Y, Math.Min)) - F(pair.X) - F(pair.Y),
            Is.EqualTo(pair.Excess).Within(1e-12).And.Positive
        );
        Assert.That(SubmodularityCheck.FindViolation(Zoo.Wavy(4, 1)), Is.Null);
        Assert.That(SubmodularityCheck.FindViolation(Zoo.Make("qp-flipped", 6, 1)), Is.Null);
    }

    [Test]
    public void AConeMakesASupermodularFunctionSubmodular()
    {
        // ab is supermodular, but with a = u + v and b = v − 2u it is v² − uv − 2u².
        var cone = new ConeObjective(
            x => x[0] * x[1],
            new double[,]
            {
                { 1, 1 },
                { -2, 1 },
            },
            Box.Unit(2),
            Submodularity.Submodular,
            lipschitz: 5
        );
        Assert.That(SubmodularityCheck.FindViolation(cone), Is.Null);
        Solution solution = Solver.Maximize(cone);
        Assert.That(cone.ToOriginal(solution.X), Is.EqualTo(new[] { 1.0, 1.0 }).Within(1e-9));
        Assert.That(solution.UpperBound, Is.InRange(1, 1.02));
    }

    [Test]
    public void ASetFunctionIsSampledRoundedAndSolved() => Properties.ForSeeds(10, seed =>
        {
            var cut = new CutObjective(Zoo.Graph(7, new Random(seed), false));
            var sampled = new MultilinearExtension(
                members => cut.Value([.. members.ToArray().Select(inSet => inSet ? 1.0 : 0)]),
                7,
                isSubmodular: true,
                samples: 1000,
                seed
            );
            double[] x = cut.Box.RandomPoint(new Xoshiro(seed));
            double error = 0.03 * cut.Graph.TotalWeight;
            Assert.That(sampled.Value(x), Is.EqualTo(cut.Value(x)).Within(error));
            Assert.That(
                sampled.CreateCursor(x).SliceAt(3).Derivative(0.5),
                Is.EqualTo(cut.CreateCursor(x).SliceAt(3).Derivative(0.5)).Within(error)
            );
            Assert.That(SubmodularityCheck.FindViolation(sampled, 10), Is.Null);

            double optimum = BruteForce.OnGrid(cut, 2);
            Assert.That(
                Expectation.OfSweep(sampled, new GameRule(), null),
                Is.GreaterThanOrEqualTo((optimum / 2) - 1e-9)
            );
            Solution best = Solver.Maximize(sampled, new() { Algorithm = Algorithm.Exact });
            Assert.That(best.SelectedValue, Is.EqualTo(optimum).Within(1e-9));
            Solution fractional = Solver.Maximize(sampled, new() { Algorithm = Algorithm.DrDoubleGreedy });
            Assert.That(
                fractional.SelectedValue,
                Is.EqualTo(
                        cut.Value([.. Enumerable.Range(0, 7).Select(i => fractional.Selected.Contains(i) ? 1.0 : 0)])
                    )
                    .Within(1e-12)
            );
            Assert.That(
                fractional.UpperBound,
                sampled.Box.IsVertex([.. fractional.X]) ? Is.GreaterThanOrEqualTo(optimum - 1e-9) : Is.Null
            );
        });

    /// <summary>Its peak lies between the points of a coarse scan.</summary>
    private sealed class Spike() : Objective(Box.Unit(1))
    {
        public override Submodularity Submodularity => Submodularity.Submodular;

        public override bool HasExactSlices => true;

        public override double Value(ReadOnlySpan<double> x) =>
            (0.1 * x[0]) + Math.Max(0, 1 - (200 * Math.Abs(x[0] - 0.283)));
    }
}
