using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BiGreedy;

/// <summary>A clique's inequality and its multiplier.</summary>
internal readonly record struct PricedClique(Clique Clique, double Price);

/// <summary>
/// The inequalities of one relaxation, as an augmented Lagrangian: each has a price, and a spring that raises the price
/// while the moments break it. It reads and writes the lower triangles of matrices with a given row length.
/// </summary>
internal sealed class CliquePool(int stride)
{
    private readonly HashSet<ulong> keys = [];

    /// <summary>Cliques of one size lie together, so that the processor can foresee the ends of their loops.</summary>
    private readonly Group[] groups = [new(3), new(5), new(Clique.MostMembers)];

    public int Count => keys.Count;

    public int PairCount => groups.Sum(group => group.Pairs.Count);

    /// <summary>What the prices add to the Lagrangian beside their pairs.</summary>
    public double Constant { get; private set; }

    public PricedClique[] Priced =>
        [.. groups.SelectMany(group => group.Entries).Select(entry => new PricedClique(entry.Clique, entry.Price))];

    public Clique this[int index]
    {
        get
        {
            int group = 0;
            for (; index >= groups[group].Entries.Count; group++)
            {
                index -= groups[group].Entries.Count;
            }

            return groups[group].Entries[index].Clique;
        }
    }

    public bool Contains(Clique clique) => keys.Contains(clique.Key);

    /// <summary>Does nothing if the clique is there already.</summary>
    public void Add(Clique clique, double price = 0)
    {
        if (!keys.Add(clique.Key))
        {
            return;
        }

        Span<int> members = clique.Members(stackalloc int[Clique.MostMembers]);
        Group group = groups[(members.Length / 2) - 1];
        for (int a = 1; a < members.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                group.Pairs.Add(
                    new Pair(((members[a] >> 1) * stride) + (members[b] >> 1), Clique.SignOf(members[a] ^ members[b]))
                );
            }
        }

        group.Entries.Add(new Entry(clique, price, Charge: 0));
    }

    /// <summary>
    /// Works out what each inequality charges at some moments, adds that to a symmetric form, and returns the energy of
    /// the springs.
    /// </summary>
    public double Charge(Matrix moments, double stiffness, Matrix form)
    {
        double energy = 0;
        foreach (Group group in groups)
        {
            energy += group.Charge(moments.Data, stiffness * group.Softness, form.Data);
        }

        return energy;
    }

    /// <summary>Adds how stiffly the springs hold each spin.</summary>
    public void AddStiffness(double stiffness, double[] ofSpins)
    {
        Span<int> buffer = stackalloc int[Clique.MostMembers];
        foreach (Group group in groups)
        {
            double spring = stiffness * group.Softness * group.Depth;
            foreach (Entry entry in group.Entries)
            {
                foreach (int member in entry.Clique.Members(buffer))
                {
                    ofSpins[member >> 1] += spring;
                }
            }
        }
    }

    /// <summary>Makes the last charges the prices, and drops the inequalities that charged nothing.</summary>
    public void Reprice()
    {
        Constant = 0;
        foreach (Group group in groups)
        {
            Span<Pair> pairs = CollectionsMarshal.AsSpan(group.Pairs);
            int kept = 0;
            for (int k = 0; k < group.Entries.Count; k++)
            {
                Entry entry = group.Entries[k];
                if (entry.Charge > 0)
                {
                    pairs.Slice(k * group.PairsEach, group.PairsEach).CopyTo(pairs[(kept * group.PairsEach)..]);
                    group.Entries[kept++] = entry with { Price = entry.Charge };
                    Constant += entry.Charge * group.Depth;
                }
                else
                {
                    keys.Remove(entry.Clique.Key);
                }
            }

            CollectionsMarshal.SetCount(group.Entries, kept);
            CollectionsMarshal.SetCount(group.Pairs, kept * group.PairsEach);
        }
    }

    /// <summary>Two members' place in a matrix, and the product of their signs.</summary>
    private readonly record struct Pair(int Place, double Sign);

    private record struct Entry(Clique Clique, double Price, double Charge);

    private sealed class Group(int members)
    {
        public int PairsEach { get; } = members * (members - 1) / 2;

        /// <summary>How far below 0 the sum over a clique's pairs may be.</summary>
        public int Depth { get; } = members / 2;

        /// <summary>A longer sum varies more, so its spring is softer.</summary>
        public double Softness => 1 / Math.Sqrt(PairsEach);

        public List<Entry> Entries { get; } = [];

        public List<Pair> Pairs { get; } = [];

        [MethodImpl(Hardware.Hot)]
        public double Charge(double[] moments, double spring, double[] form)
        {
            ReadOnlySpan<Pair> rest = CollectionsMarshal.AsSpan(Pairs);
            (double squares, int each, double depth) = (0, PairsEach, Depth);
            foreach (ref Entry entry in CollectionsMarshal.AsSpan(Entries))
            {
                double slack = depth;
                foreach (Pair pair in rest[..each])
                {
                    slack = double.MultiplyAddEstimate(pair.Sign, moments[pair.Place], slack);
                }

                double charge = entry.Charge = double.MaxNative(0, entry.Price - (spring * slack));
                squares += charge * charge;
                rest = rest[each..];
            }

            rest = CollectionsMarshal.AsSpan(Pairs);
            foreach (ref Entry entry in CollectionsMarshal.AsSpan(Entries))
            {
                double half = 0.5 * entry.Charge;
                foreach (Pair pair in rest[..(half > 0 ? each : 0)])
                {
                    form[pair.Place] = double.MultiplyAddEstimate(pair.Sign, half, form[pair.Place]);
                }

                rest = rest[each..];
            }

            return 0.5 * squares / spring;
        }
    }
}
