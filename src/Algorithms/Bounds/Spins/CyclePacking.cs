using System.Numerics;
using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// Finds frustrated cycles of a sparse symmetric matrix by breadth-first search, and takes their weight from their
/// edges. Weights are counted in whole units, so no edge can give more than it has.
/// </summary>
internal sealed class CyclePacking
{
    /// <summary>The heaviest edge has up to 2 to this power units.</summary>
    private const int UnitBits = 29;

    /// <summary>The heaviest is taken to weigh at least this, so that a unit does not underflow.</summary>
    private const double LeastWeight = 1e-280;

    /// <summary>
    /// An edge with less than this share of the mean weight is dropped: a cycle saves only what its lightest has.
    /// </summary>
    private const double LeastShare = 0.6;

    /// <summary>The nominal nanoseconds of one node, and of each edge that a search looks at.</summary>
    private const double NodeWork = 25,
        EdgeWork = 3;

    /// <summary>Taking from an edge costs as much as looking at this many.</summary>
    private const int LooksPerTakenEdge = 30;

    /// <summary>
    /// The table is kept so empty that a node seldom finds its slot taken. The ratio scatters the nodes.
    /// </summary>
    private const int SlotsPerNode = 8;

    private const uint GoldenRatio = 0x9E3779B9;

    /// <summary>A row is fetched this many places ahead of the search.</summary>
    private const int Lookahead = 6;

    private readonly (int Start, int Count)[] rows;

    /// <summary>Twice each edge's other end, plus 1 if it wants unlike signs.</summary>
    private readonly int[] links;
    private readonly int[] units;

    private readonly double unit;
    private readonly int leastUnits;
    private readonly List<(int From, int Link)> cycle = [];
    private Branch[] tree = [];

    /// <summary>
    /// A hash table of the places in the tree, counted on from all earlier trees. It stays in the cache.
    /// </summary>
    private int[] stamps = [];
    private int firstStamp = 1;
    private long lostUnits;

    /// <summary>The steps towards the root in this search. In a grid they are most of its work.</summary>
    private int climbs;

    public CyclePacking(SparseRows couplings, double factor)
    {
        (double largest, double total) = (0, 0);
        for (int i = 0; i < couplings.Size; i++)
        {
            double sum = 0;
            foreach (double weight in couplings.Values(i))
            {
                (largest, sum) = (double.MaxNative(largest, Math.Abs(weight)), sum + Math.Abs(weight));
            }

            total += sum;
        }

        double step = Math.ScaleB(1, Math.ILogB(Math.Max(largest, LeastWeight)) - UnitBits);
        (Total, unit) = (Math.Abs(factor) * total, Math.Abs(factor) * step);
        leastUnits = 1 + (int)(LeastShare * total / Math.Max(1, couplings.Count) / step);
        rows = Hardware.Allocate<(int, int)>(couplings.Size);
        (links, units) = (Hardware.AllocateUnset<int>(couplings.Count), Hardware.AllocateUnset<int>(couplings.Count));
        for (int i = 0, end = 0; i < couplings.Size; i++)
        {
            ReadOnlySpan<int> columns = couplings.Columns(i);
            ReadOnlySpan<double> weights = couplings.Values(i);
            int start = end;
            for (int k = 0; k < columns.Length; k++)
            {
                links[end] = (2 * columns[k]) + ((factor < 0) != (weights[k] < 0) ? 1 : 0);
                units[end] = (int)(Math.Abs(weights[k]) * (1 / step));
                end += units[end] >= leastUnits ? 1 : 0;
            }

            rows[i] = (start, end - start);
        }
    }

    public int Size => rows.Length;

    /// <summary>The sum of all entries' sizes.</summary>
    public double Total { get; }

    /// <summary>
    /// What the cycles take from that. An edge that is not suited turns two entries from plus to minus.
    /// </summary>
    public double Lost => 4 * unit * lostUnits;

    /// <summary>Grows a tree from a node, until it has looked at so many edges, and returns the work done.</summary>
    [MethodImpl(Hardware.Hot)]
    public double PackAround(int root, int reach)
    {
        Span<int> table = MakeRoom(reach);
        climbs = 0;
        (Branch[] branches, int first, int count, int looks, int next) = (tree, firstStamp, 1, 0, 0);
        (branches[0], SlotOf(root, table, branches, first)) = (new Branch(2 * root, Parent: -1), first);
        for (; next < count && looks < reach && rows[root].Count > 1; next++)
        {
            Prefetch(next, count);
            (int node, int side) = (branches[next].Signed >> 1, branches[next].Signed & 1);
            for (int k = rows[node].Start, end = EndOf(next); k < end && looks < reach; k++, looks++)
            {
                int link = links[k];
                ref int stamp = ref SlotOf(link >> 1, table, branches, first);
                if (stamp < first)
                {
                    branches[count] = new Branch(link ^ side, next);
                    stamp = first + count++;
                }
                else if (branches[stamp - first].Signed != (link ^ side) && !IsCutOff(stamp - first))
                {
                    looks += Pack(next, stamp - first, link);

                    // An edge that is used up leaves its place to another.
                    (k, end) = (k - 1, EndOf(next));
                }
            }
        }

        firstStamp += count;
        return (NodeWork * (next + 1)) + (EdgeWork * (looks + climbs));
    }

    /// <summary>The slot that holds a node's place, or else a free one for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int SlotOf(int node, Span<int> table, Branch[] branches, int first)
    {
        int slot = (int)(((uint)node * GoldenRatio) >> (BitOperations.LeadingZeroCount((uint)table.Length) + 1));
        while (table[slot] >= first && branches[table[slot] - first].Signed >> 1 != node)
        {
            slot = (slot + 1) & (table.Length - 1);
        }

        return ref table[slot];
    }

    private Span<int> MakeRoom(int reach)
    {
        int slots = SlotsPerNode * (int)BitOperations.RoundUpToPowerOf2((uint)reach);
        if (tree.Length <= reach || firstStamp >= int.MaxValue - tree.Length)
        {
            (tree, stamps, firstStamp) = (new Branch[reach + 1], new int[slots], 1);
        }

        return stamps.AsSpan(0, slots);
    }

    /// <summary>The end of the links that may still be followed from a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOf(int place) =>
        IsCutOff(place) ? 0 : rows[tree[place].Signed >> 1].Start + rows[tree[place].Signed >> 1].Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(int next, int count)
    {
        if (next + (2 * Lookahead) < count)
        {
            Hardware.Prefetch(in rows[tree[next + (2 * Lookahead)].Signed >> 1]);
            Hardware.Prefetch(in links[rows[tree[next + Lookahead].Signed >> 1].Start]);
        }
    }

    /// <summary>Whether an edge on the way to the root is used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCutOff(int place)
    {
        for (; place > 0; climbs++)
        {
            place = tree[place].Parent;
        }

        return place < 0;
    }

    /// <summary>Takes the cycle that a link between two places closes. Returns its cost as a number of looks.</summary>
    private int Pack(int from, int to, int link)
    {
        cycle.Clear();
        cycle.Add((from, link));
        for ((int low, int high) = (Math.Min(from, to), Math.Max(from, to)); low != high; )
        {
            int parent = tree[high].Parent;
            cycle.Add((~high, tree[parent].Signed ^ (tree[high].Signed & 1)));
            (low, high) = (Math.Min(low, parent), Math.Max(low, parent));
        }

        int taken = int.MaxValue;
        foreach ((int place, int own) in cycle)
        {
            taken = Math.Min(taken, Find(NodeAt(place), own) is >= 0 and int at ? units[at] : 0);
        }

        foreach ((int place, int own) in cycle)
        {
            if (Take(NodeAt(place), own, taken) && place < 0)
            {
                tree[~place] = tree[~place] with { Parent = -1 };
            }
        }

        lostUnits += taken;
        return LooksPerTakenEdge * cycle.Count;
    }

    /// <summary>A tree's own edge is listed by the complement of its lower end's place.</summary>
    private int NodeAt(int place) => tree[place < 0 ? ~place : place].Signed >> 1;

    /// <summary>
    /// Where a link is kept, or −1. Repeated edges can round differently at their two ends, so that one lacks it.
    /// </summary>
    private int Find(int node, int link) =>
        links.AsSpan(rows[node].Start, rows[node].Count).IndexOf(link) is >= 0 and int k ? rows[node].Start + k : -1;

    /// <summary>Takes from both ends of an edge, and returns whether it is used up.</summary>
    private bool Take(int node, int link, int taken)
    {
        (int here, int there) = (Find(node, link), Find(link >> 1, (2 * node) + (link & 1)));
        if (here >= 0 && there >= 0 && (units[here] = units[there] = units[here] - taken) >= leastUnits)
        {
            return false;
        }

        Remove(node, here);
        Remove(link >> 1, there);
        return true;
    }

    private void Remove(int node, int at)
    {
        if (at >= 0)
        {
            int last = rows[node].Start + --rows[node].Count;
            (links[at], units[at]) = (links[last], units[last]);
        }
    }

    /// <param name="Signed">Twice a node, plus 1 if the tree's edges want its sign unlike the root's.</param>
    /// <param name="Parent">Its parent's place, or −1 if the edge there is used up.</param>
    private readonly record struct Branch(int Signed, int Parent);
}
