using BiGreedy.Generators;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BiGreedy.Tests;

public class InstanceTests
{
    [Test]
    public void NqpsHaveTheStatedSignsAndBalancedCorners([Values] bool isWeak)
    {
        var nqp = (QuadraticObjective)Instances.Generate(isWeak ? "nqp-weak" : "nqp-strong", 100);
        Matrix hessian = ((DenseHessian)nqp.Hessian).Matrix;
        double[] offDiagonal = [.. hessian.Data.Where((_, k) => k % 101 != 0)];
        Assert.That(hessian.Data, Is.EqualTo(hessian.Transpose().Data));
        Assert.That(offDiagonal, Is.All.InRange(-1, 0));
        Assert.That(
            offDiagonal.Variance(),
            Is.EqualTo(1.0 / 24).Within(10).Percent,
            "The mean of two uniform numbers has half their variance."
        );
        Assert.That(nqp.Hessian.Diagonal, isWeak ? Is.All.InRange(0, 1) : Is.All.InRange(-1, 0));
        Assert.That(nqp.Linear.ToArray(), Is.All.InRange(0, 1));
        Assert.That(nqp.Value(nqp.Box.Lower) + nqp.Value(nqp.Box.Upper), Is.Zero.Within(1e-9));
    }

    [Test]
    public void SoftmaxHasTheStatedSpectrumInRandomDirections()
    {
        DppKernel kernel = ((DppObjective)Instances.Generate("softmax", 100)).Kernel;
        double[] logs =
        [
            .. Matrix<double>
                .Build.Dense(100, 100, kernel.Dense.Data)
                .Evd()
                .EigenValues.Select(value => Math.Log(value.Real)),
        ];
        Assert.That(logs, Is.All.InRange(-0.5, 1));
        Assert.That(logs.Mean(), Is.EqualTo(0.25).Within(0.15));
        Assert.That(kernel.Diagonal.StandardDeviation(), Is.LessThan(0.15), "Random directions even out the diagonal.");
    }

    [Test]
    public void EveryFamilyIsSubmodularAndFollowsItsSeed(
        [ValueSource(typeof(Instances), nameof(Instances.Families))] string family
    )
    {
        double Probe(int seed) => Instances.Generate(family, 15, seed).Value(Box.Unit(15).RandomPoint(new Xoshiro(0)));
        double first = Probe(1);
        Assert.That(Probe(1), Is.EqualTo(first).And.Not.EqualTo(Probe(2)));
        Assert.That(new[] { 1, 2, 15 }.Select(n => Instances.Generate(family, n).IsSubmodular), Is.All.True);
    }

    [Test]
    public void TheStreamIsThePublishedOne()
    {
        // The first outputs of SplitMix64 from 0, which seed the state. The generator's first output is rotl(5·s1,
        // 7)·9.
        ulong state = 0;
        Assert.That(
            new[] { Xoshiro.SplitMix(ref state), Xoshiro.SplitMix(ref state) },
            Is.EqualTo(new[] { 0xE220A8397B1DCDAFUL, 0x6E789E6AA1B965F4UL })
        );
        var random = new Xoshiro(0);
        var reference = new MathNet.Numerics.Random.Xoshiro256StarStar(0);
        Assert.That(Zoo.Numbers(100, random.NextDouble), Is.EqualTo(Zoo.Numbers(100, reference.NextDouble)));
    }

    [Test]
    public void SeedsDifferAlongEveryAxis() =>
        Assert.That(
            from seed in new[] { 0, 1, 2018 }
            from axis in new[] { "", "a", "b", "ab" }
            from index in Enumerable.Range(0, 50)
            select Seeds.Derive(seed, axis, index),
            Is.Unique
        );
}
