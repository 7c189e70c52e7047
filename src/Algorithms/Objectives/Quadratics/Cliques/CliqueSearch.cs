using System.Numerics;
using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>Finds cliques whose inequalities some moments break.</summary>
/// <param name="moments">A whole symmetric matrix, with zeros beyond its spins.</param>
/// <param name="spins">The number of spins.</param>
/// <param name="pool">Where to put them.</param>
internal sealed class CliqueSearch(Matrix moments, int spins, CliquePool pool)
{
    /// <summary>A member is exchanged for a better one at most this often.</summary>
    private const int MostExchanges = 12;

    /// <summary>Marks a member's spin as taken. No sum of moments comes near it.</summary>
    private const double Taken = -1;

    private readonly double[] sums = new double[moments.Columns];
    private readonly double[] sizes = new double[moments.Columns];

    public double TriangleWork => (0.08 * spins * spins * spins) + (8.0 * spins * spins);

    public double GrowthWork => 600 + (8.0 * spins);

    /// <summary>
    /// Adds the most broken triangles, at most one for each pair of spins, and returns by how much the worst is.
    /// </summary>
    public double AddTriangles(int count, double leastBreach)
    {
        List<(double Slack, ulong Key)> broken = [];
        for (int i = 2; i < spins; i++)
        {
            for (int j = 1; j < i; j++)
            {
                if (WorstTriangle(i, j, leastBreach) is (double slack, Clique clique))
                {
                    broken.Add((slack, clique.Key));
                }
            }
        }

        return AddWorst(broken, count);
    }

    /// <summary>
    /// Grows cliques of the pool by two members, exchanges members while that breaks them further, and adds the worst.
    /// </summary>
    public void AddLarger(int tries, int count, double leastBreach, Xoshiro random)
    {
        List<(double Slack, ulong Key)> broken = [];
        Span<int> buffer = stackalloc int[Clique.MostMembers];
        for (int attempt = 0; attempt < tries && pool.Count > 0 && spins > Clique.MostMembers; attempt++)
        {
            int known = pool[random.Below(pool.Count)].Members(buffer).Length;
            int size = known == 3 || (known < Clique.MostMembers && random.Below(2) == 0) ? known + 2 : known;
            Span<int> members = buffer[..size];
            double slack = Improve(members, known == size ? size - 2 : known, random);
            if (slack < -leastBreach && Clique.Of(members) is var clique && !pool.Contains(clique))
            {
                broken.Add((slack, clique.Key));
            }
        }

        AddWorst(broken, count);
    }

    private double AddWorst(List<(double Slack, ulong Key)> broken, int count)
    {
        double[] slacks = [.. broken.Select(found => found.Slack)];
        ulong[] keys = [.. broken.Select(found => found.Key)];
        Array.Sort(slacks, keys);
        for (int k = 0, end = pool.Count + count; k < keys.Length && pool.Count < end; k++)
        {
            pool.Add(new Clique(keys[k]));
        }

        return slacks.Length == 0 ? 0 : -slacks[0];
    }

    /// <summary>Of the triangles with a third spin before j. Its best sign leaves 1 ± Xᵢⱼ − |Xᵢₖ ± Xⱼₖ|.</summary>
    [MethodImpl(Hardware.Hot)]
    private (double Slack, Clique Clique)? WorstTriangle(int i, int j, double leastBreach)
    {
        ReadOnlySpan<double> first = moments.Row(i),
            second = moments.Row(j);
        (double worst, int third, int sign) = (-leastBreach, -1, 0);
        (Vector<double> alike, Vector<double> opposed) = (new(1 + first[j]), new(1 - first[j]));
        for (int start = 0; start < j; start += Vector<double>.Count)
        {
            (Vector<double> a, Vector<double> b) = (new(first[start..]), new(second[start..]));
            Vector<double> slacks = Vector.MinNative(alike - Vector.Abs(a + b), opposed - Vector.Abs(a - b));
            if (!Vector.LessThanAny(slacks, new Vector<double>(worst)))
            {
                continue;
            }

            for (int k = start; k < Math.Min(j, start + Vector<double>.Count); k++)
            {
                double ifAlike = 1 + first[j] - Math.Abs(first[k] + second[k]);
                double ifOpposed = 1 - first[j] - Math.Abs(first[k] - second[k]);
                (worst, third, sign) = ifAlike < worst ? (ifAlike, k, 1) : (worst, third, sign);
                (worst, third, sign) = ifOpposed < worst ? (ifOpposed, k, -1) : (worst, third, sign);
            }
        }

        return third < 0
            ? null
            : (
                worst,
                Clique.Of([
                    2 * i,
                    (2 * j) + (sign < 0 ? 1 : 0),
                    (2 * third) + (first[third] + (sign * second[third]) > 0 ? 1 : 0),
                ])
            );
    }

    /// <summary>Fills up the members after the known ones, at random and then greedily. Returns the slack.</summary>
    private double Improve(Span<int> members, int known, Xoshiro random)
    {
        int spin;
        do
        {
            spin = random.Below(spins);
        } while (members[..known].ContainsAny(2 * spin, (2 * spin) + 1));

        Array.Clear(sums);
        double slack = members.Length / 2;
        for (int k = 0; k < members.Length; k++)
        {
            members[k] = k < known ? members[k] : Opposing(k == known ? spin : BestSpin(members[..k]));
            slack += Enter(members[k], 1);
        }

        for (int step = 0, unchanged = 0; step < MostExchanges && unchanged < members.Length - 1; step++)
        {
            int leaving = members[0];
            members[1..].CopyTo(members);
            Enter(leaving, -1);
            slack -= Clique.SignOf(leaving) * sums[leaving >> 1];
            members[^1] = Opposing(BestSpin(members[..^1]));
            slack += Enter(members[^1], 1);
            unchanged = members[^1] == leaving ? unchanged + 1 : 0;
        }

        return slack;
    }

    private int Opposing(int spin) => (2 * spin) + (sums[spin] > 0 ? 1 : 0);

    /// <summary>Adds a member's row to the sums, or takes it out, and returns its pairs with those before.</summary>
    private double Enter(int member, int direction)
    {
        double pairs = Clique.SignOf(member) * sums[member >> 1];
        Vectors.AddScaled(direction * Clique.SignOf(member), moments.Row(member >> 1), sums);
        return pairs;
    }

    [MethodImpl(Hardware.Hot)]
    private int BestSpin(ReadOnlySpan<int> others)
    {
        for (int start = 0; start < sums.Length; start += Vector<double>.Count)
        {
            Vector.Abs(new Vector<double>(sums, start)).CopyTo(sizes, start);
        }

        foreach (int member in others)
        {
            sizes[member >> 1] = Taken;
        }

        return Vectors.IndexOfMax(sizes.AsSpan(0, spins));
    }
}
