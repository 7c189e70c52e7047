namespace BiGreedy.Tests;

/// <summary>
/// Single cases with answers that can be worked out by hand. <see cref="ExactContractTests"/> draws their like.
/// </summary>
public class AwkwardCaseTests
{
    private const double Inf = double.PositiveInfinity;

    [Test]
    public void AHugeCostIsAsGoodAsAForbiddenPair([Values(1e6, 1e12, 1e40, Inf)] double huge)
    {
        // Greedy takes the first site, which reaches most clients, and then cannot reach the last two at once.
        double[,] costs =
        {
            { 1, 2, huge },
            { 1, 3, huge },
            { 1, huge, 4 },
            { 1, huge, 5 },
            { huge, 6, huge },
            { huge, huge, 7 },
        };
        Solution solution = Solver.Minimize(FacilityCost.FromMatrix(costs).SubjectTo(Constraint.Size(2)));
        Assert.That((solution.Value, solution.LowerBound, solution.IsOptimal), Is.EqualTo((27.0, 27.0, true)));
        Assert.That(solution.Assignments, Is.EqualTo(new[] { 1, 1, 2, 2, 1, 2 }));
    }

    [Test]
    public void AClientThatNoSetCanServeIsNamed()
    {
        Objective objective = FacilityCost
            .FromMatrix(
                new[,]
                {
                    { 1, Inf },
                    { Inf, 2 },
                }
            )
            .SubjectTo(Constraint.Size(1));
        Assert.That(
            () => Solver.Minimize(objective),
            Throws.TypeOf<InvalidProblemException>().With.Message.Match("infeasible.*client 1")
        );
        Assert.That(
            () =>
                FacilityCost.FromMatrix(
                    new[,]
                    {
                        { 1, 2 },
                        { Inf, Inf },
                    }
                ),
            Throws.Exception.With.Message.Contains("client 1")
        );
        Assert.That(
            () =>
                FacilityObjective.FromBenefits(
                    new[,]
                    {
                        { 1, Inf },
                    }
                ),
            Throws.Exception.With.Message.Contains("or -inf")
        );
    }

    [Test]
    public void AForbiddenBenefitLeavesItsClientUnserved()
    {
        Solution solution = Solver.Maximize(
            FacilityObjective
                .FromBenefits(
                    new[,]
                    {
                        { 5, -Inf },
                        { -Inf, 2 },
                    }
                )
                .SubjectTo(Constraint.Size(1))
        );
        Assert.That(solution.Value, Is.EqualTo(5));
        Assert.That(solution.Assignments, Is.EqualTo(new[] { 0, -1 }));
    }

    [Test]
    public void AFeatureWithALargeOffsetKeepsTheOthersDigits(
        [Values(1.6e9, 1.6e12)] double time,
        [Values(null, 2)] int? size
    )
    {
        Solution solution = Solver.Maximize(
            DppObjective.FromFeatures(
                new[,]
                {
                    { time + 9, 1 },
                    { time, 400 },
                    { time, -700 },
                },
                size
            )
        );
        Assert.That(solution.Selected, Is.EqualTo(new[] { 1, 2 }));
        Assert.That(
            new[] { solution.Value, solution.Gains.Sum() },
            Is.All.EqualTo(2 * Math.Log(1100 * time)).Within(1e-9)
        );
        Assert.That(solution.IsOptimal);
        Assert.That(solution.Advice.Single(), Does.Contain("nearly dependent"));
    }

    [Test]
    public void ARankThatOnlyTheLastDigitsRaiseIsStillRefused() => Properties.ForSeeds(20, seed =>
        {
            var random = new Random(seed);
            (double[,] left, double[,] right) = (
                Zoo.Table(40, 4, (_, _) => random.Uniform(-1, 1)),
                Zoo.Table(4, 9, (_, _) => random.Uniform(-1, 1))
            );
            double[,] features = Zoo.Table(40, 9, (i, j) => Enumerable.Range(0, 4).Sum(k => left[i, k] * right[k, j]));
            Assert.That(
                () => Solver.Maximize(DppObjective.FromFeatures(features, size: 5)),
                Throws.Exception.With.Message.Contains("rank, 4")
            );
        });

    [Test]
    public void ARowThatNeedsOneOfManyTwinsGetsIt()
    {
        double[][] features = [.. Enumerable.Range(0, 90).Select(item => new double[3].With(item % 3, 2))];
        Objective dpp = DppObjective.FromEmbeddings(
            features,
            new() { Relevance = [.. features.Select((_, item) => item < 87 ? 5.0 : 1)] }
        );
        Solution solution = Solver.Maximize(
            dpp.SubjectTo(Constraint.Linear([.. features.Select((_, item) => item < 87 ? 0.0 : 1)], lower: 2))
        );
        Assert.That(solution.Value, Is.EqualTo(7 + Math.Log(64)).Within(1e-12));
    }

    [Test]
    public void EquationsFixVariablesThatHaveNoLimit()
    {
        Objective objective = new QuadraticObjective(new double[2, 2], [1, 1], box: Box.Uniform(2, 0, Inf)).SubjectTo(
            Constraint.Linear([5, -3], 9, 9),
            Constraint.Linear([1, 0], 6, 6)
        );
        Assert.That(Solver.Maximize(objective).X, Is.EqualTo(new[] { 6.0, 7 }).Within(1e-12));
    }

    [Test]
    public void AFarOptimumIsNoRunaway([Values(2e9, 1e10, 3e12, 1e15)] double far)
    {
        Objective ray = new QuadraticObjective(new double[2, 2], [1, -2], box: Box.Uniform(2, 0, Inf)).SubjectTo(
            Constraint.Linear([1, -2], upper: far)
        );
        Assert.That(Solver.Maximize(ray).Value, Is.EqualTo(far).Within(1e-7).Percent);
        Assert.That(
            Solver.Maximize(x => -Math.Abs(x[0] - far), Box.Uniform(1, 0, Inf)).X[0],
            Is.EqualTo(far).Within(0.01).Percent
        );
    }

    [Test]
    public void ALinearVariableKeepsItsProofUnderWideLimits([Values(1e9, 1e15)] double far)
    {
        // −3x − y − 2y² with x ≥ 10 + 2000y and x + y ≥ −10000 is highest where the two rows meet.
        Objective objective = new QuadraticObjective(
            new double[,]
            {
                { 0, 0 },
                { 0, -4 },
            },
            [-3, -1],
            box: Box.Uniform(2, -far, far)
        ).SubjectTo(Constraint.Linear([1, -2000], lower: 10), Constraint.Linear([1, 1], lower: -10_000));
        Solution solution = Solver.Maximize(objective);
        double y = -10_010.0 / 2001;
        Assert.That(solution.Value, Is.EqualTo((3 * (10_000 + y)) - y - (2 * y * y)).Within(1e-7));
        Assert.That(solution.IsOptimal);
    }

    [Test]
    public void ARunawayIsFoundUnderATimeLimitAndShowsNoBoundOnTheWay(
        [Values(Algorithm.Auto, Algorithm.Exact)] Algorithm algorithm
    )
    {
        Objective ridge = new QuadraticObjective(
            new double[,]
            {
                { -2, 2 },
                { 2, -2 },
            },
            [0, 1],
            box: Box.Uniform(2, 0, Inf)
        ).SubjectTo(Constraint.Linear([1, -3], upper: 50));
        using var atABound = new Countdown(1) { Counts = report => report.UpperBound is not null };
        Assert.That(
            () =>
                Solver.Maximize(
                    ridge,
                    new() { Algorithm = algorithm, TimeLimit = TimeSpan.FromMinutes(2) },
                    atABound,
                    atABound.Token
                ),
            Throws.Exception.With.Message.Contains("no finite optimum")
        );
    }

    [Test]
    public void AFunctionOfAFewWholePointsIsTriedAtAll([Range(1, 6)] int seed)
    {
        Objective pair = new BlackBoxObjective(x => (3 * x[0] * x[1]) - x[0] - x[1], Box.Unit(2)).SubjectTo(
            Constraint.WholeNumbers()
        );
        Assert.That(Solver.Maximize(pair, new() { Seed = seed }).Value, Is.EqualTo(1));
    }

    [Test]
    public void AFunctionIsCalledOnlyWhereItsRowsLeaveRoom(
        [Values(1e9, Inf)] double limit,
        [Values(Algorithm.Auto, Algorithm.ProjectedGradient)] Algorithm algorithm
    )
    {
        double largest = 0;
        double Roots(ReadOnlySpan<double> x)
        {
            largest = Math.Max(largest, Math.Max(x[0], x[1]));
            return (3 * Math.Sqrt(x[0])) + (4 * Math.Sqrt(x[1]));
        }

        Objective objective = new BlackBoxObjective(Roots, Box.Uniform(2, 0, limit)).SubjectTo(Constraint.MaxTotal(4));
        Assert.That(Solver.Maximize(objective, new() { Algorithm = algorithm }).Value, Is.EqualTo(10).Within(1e-6));
        Assert.That(largest, Is.AtMost(4 + 1e-9));
    }
}
