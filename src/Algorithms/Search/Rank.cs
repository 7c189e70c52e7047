namespace BiGreedy;

/// <summary>A place in a queue: the largest key comes first, and on a tie the first item.</summary>
internal readonly record struct Rank(double Key, int Item) : IComparable<Rank>
{
    public int CompareTo(Rank other) => Key == other.Key ? Item - other.Item : other.Key.CompareTo(Key);
}
