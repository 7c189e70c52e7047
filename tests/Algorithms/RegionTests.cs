namespace BiGreedy.Tests;

[Category("Numerical")]
public class RegionTests
{
    [Test]
    public void ASizeAgreesWithEnumeration() => Properties.ForSeeds(30, seed =>
        {
            var random = new Random(seed);
            int size = random.Next(1, 6);
            var region = Region.OfSize(5, size);
            double[] point = Zoo.Numbers(5, () => random.Uniform(-1, 2));
            double[][] sets = [.. BruteForce.Grid(region.Box, 3).Where(x => region.Contains(x))];
            Assert.That(sets, Is.EquivalentTo(BruteForce.Grid(region.Box, 2).Where(x => x.Sum() == size)));
            Assert.That(region.MaximizeLinear(point), Is.EqualTo(sets.MaxBy(set => Vectors.Dot(set, point))));
            Assert.That(
                region.Repair(point),
                Is.EqualTo(sets.MinBy(set => set.Zip(point, (a, b) => (a - b) * (a - b)).Sum()))
            );
            Assert.That(
                region.FreeRange(sets[0], 2),
                Is.EqualTo(new Interval(sets[0][2], sets[0][2])),
                "No item moves alone."
            );
        });

    [Test]
    public void ABoxWorkedByHand()
    {
        var region = Region.Of(new Box([-1, 0, 2], [1, 5, 3]));
        Assert.That(region.MaximizeLinear([2, -1, 0]), Is.EqualTo(new[] { 1.0, 0, 2 }));
        Assert.That(region.Repair([7, 0.5, 0]), Is.EqualTo(new[] { 1, 0.5, 2 }));
        Assert.That(region.FreeRange([0, 0, 2], 1), Is.EqualTo(new Interval(0, 5)));
        Assert.That(
            (region.Contains([0, 0.5, 3]), region.Contains([0, 0.5, 4]), region.Contains([0, double.NaN, 3])),
            Is.EqualTo((true, false, false))
        );
    }

    [Test]
    public void EveryAlgorithmHasOneRow() =>
        Assert.That(AlgorithmTable.Rows.Select(row => row.Algorithm), Is.EquivalentTo(Enum.GetValues<Algorithm>()));
}
