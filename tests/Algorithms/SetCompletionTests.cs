namespace BiGreedy.Tests;

public sealed class SetCompletionTests
{
    /// <summary>Greedy takes the long items, and meeting both rows from there takes more than the rank allows.</summary>
    [TestCase(Algorithm.Greedy)]
    [TestCase(Algorithm.Auto)]
    public void TheOnlyFeasibleSetsWithinTheRankAreFound(Algorithm algorithm)
    {
        var dpp = DppObjective.FromFeatures(Zoo.Table(30, 2, (i, k) => (i < 28 ? 9 : 2) * Math.Cos(i + k)));
        Objective covering = dpp.SubjectTo(
            Constraint.Linear(
                Enumerable
                    .Range(0, 30)
                    .Select(i =>
                        i == 28 ? 3.0
                        : i == 29 ? 0
                        : 1
                    ),
                3
            ),
            Constraint.Linear(
                Enumerable
                    .Range(0, 30)
                    .Select(i =>
                        i == 29 ? 3.0
                        : i == 28 ? 0
                        : 1
                    ),
                3
            )
        );
        Assert.That(Solver.Maximize(covering, new() { Algorithm = algorithm }).Selected, Is.EqualTo(new[] { 28, 29 }));
    }
}
