using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// The places along a line at which a convex, piecewise linear function bends. Its lowest point is found in linear
/// time, by selection in place of sorting.
/// </summary>
internal sealed class Breakpoints
{
    private Breakpoint[] items = [];

    public int Count { get; private set; }

    public ref readonly Breakpoint this[int place] => ref items[place];

    /// <summary>
    /// Empties it, with room for so many, since growing would leave as much garbage as there is data.
    /// </summary>
    public void Clear(int room) => (Count, items) = (0, items.Length < room ? new Breakpoint[room] : items);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Breakpoint item) => items[Count++] = item;

    /// <summary>
    /// Finds the breakpoint at which the weights passed reach an amount, and puts the earlier ones before it.
    /// Returns its place, or <see cref="Count"/> if they never do.
    /// </summary>
    [MethodImpl(Hardware.Hot)]
    public int Cross(double amount)
    {
        (int first, int end) = (0, Count);
        while (first < end)
        {
            int pivot = Partition(first, end, out double before);
            if (before >= amount && pivot > first)
            {
                end = pivot;
            }
            else if (before + items[pivot].Weight >= amount)
            {
                return pivot;
            }
            else
            {
                amount -= before + items[pivot].Weight;
                first = pivot + 1;
            }
        }

        return end;
    }

    /// <summary>The pivot's place is scattered by a hash, so that no order of the items is slow.</summary>
    [MethodImpl(Hardware.Hot)]
    private int Partition(int first, int end, out double weightBefore)
    {
        ulong state = ((ulong)first << 32) | (uint)end;
        int chosen = first + (int)(Xoshiro.SplitMix(ref state) % (uint)(end - first));
        Breakpoint pivot = items[chosen];
        items[chosen] = items[end - 1];
        int next = first;
        weightBefore = 0;
        for (int k = first; k < end - 1; k++)
        {
            Breakpoint item = items[k];
            if (item.Place < pivot.Place || (item.Place == pivot.Place && item.Item > pivot.Item))
            {
                weightBefore += item.Weight;
                (items[k], items[next]) = (items[next], item);
                next++;
            }
        }

        (items[end - 1], items[next]) = (items[next], pivot);
        return next;
    }
}

/// <summary>One bend.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="Weight">What the slope rises by there.</param>
/// <param name="Item">What it stands for. Of two at one place, the higher comes first.</param>
internal readonly record struct Breakpoint(double Place, double Weight, int Item);
