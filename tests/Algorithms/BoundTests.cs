using System.Globalization;

namespace BiGreedy.Tests;

/// <summary>The allowances for rounding that bounds rest on, against arithmetic with 28 digits.</summary>
[Category("Numerical")]
public class BoundTests
{
    [Test]
    public void ALogisticTangentIsAboveTheTrueValueAndKnowsItsSlopesErrors([Values(-5, 3)] double lastLower) =>
        Properties.ForSeeds(20, seed =>
        {
            const int Samples = 12;
            const double Ridge = -0.75;
            Xoshiro random = Seeds.Stream(seed, "tangent");
            var features = Matrix.Build(Samples, 2, (_, _) => random.Uniform(0, 1));
            bool[] labels = [.. Enumerable.Range(0, Samples).Select(sample => sample % 3 == 0)];
            var box = new Box([-5, lastLower], [5, 5]);
            var objective = new LogisticObjective(features, labels, box, lambda: 0, gamma: 1, Ridge);

            Tangent tangent = new LogisticCover(objective).Climb(box, box.NearestToZero(), Budget.Unlimited());

            decimal[] weights = Array.ConvertAll(tangent.X, Exactly);
            decimal value = (decimal)Ridge * weights.Sum(weight => weight * weight);
            decimal[] slopes = Array.ConvertAll(weights, weight => 2 * (decimal)Ridge * weight);
            for (int sample = 0; sample < Samples; sample++)
            {
                int sign = labels[sample] ? 1 : -1;
                decimal[] row = [sign * Exactly(features[sample, 0]), sign * Exactly(features[sample, 1])];
                decimal odds = Exp((row[0] * weights[0]) + (row[1] * weights[1]));
                value -= Log(1 + (1 / odds)) / Samples;
                slopes[0] += row[0] / (1 + odds) / Samples;
                slopes[1] += row[1] / (1 + odds) / Samples;
            }

            Assert.That(Exactly(tangent.Height), Is.InRange(value, value + 1e-11m));
            for (int i = 0; i < 2; i++)
            {
                decimal error = Math.Abs(Exactly(tangent.Slopes[i]) - slopes[i]);
                Assert.That((double)error, Is.LessThanOrEqualTo(tangent.SlopeErrors[i]));
            }
        });

    // A cast would keep only 15 digits.
    private static decimal Exactly(double x) =>
        decimal.Parse(x.ToString("F26", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static decimal Exp(decimal x)
    {
        (decimal sum, decimal term) = (1, 1);
        for (int k = 1; term != 0; k++)
        {
            term *= Math.Abs(x) / k;
            sum += term;
        }

        return x < 0 ? 1 / sum : sum;
    }

    // One Newton step doubles the digits of the double's logarithm.
    private static decimal Log(decimal x)
    {
        decimal near = (decimal)Math.Log((double)x);
        return near + (x / Exp(near)) - 1;
    }
}
