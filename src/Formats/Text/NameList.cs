using System.Collections;

namespace BiGreedy.Formats;

/// <summary>Names made on demand, so that a million numbered nodes need no strings.</summary>
internal sealed class NameList(int count, Func<int, string> name) : IReadOnlyList<string>
{
    public int Count => count;

    public string this[int index] => name(index);

    /// <summary>Whether each name is its place from 0.</summary>
    public bool ArePlaces { get; private init; }

    /// <summary>Whether the data had no labels, so that these only stand in for them.</summary>
    public bool AreMadeUp { get; private init; }

    public static NameList CountingFrom(int first, int count, bool areMadeUp = true) =>
        new(count, index => $"{first + index}") { ArePlaces = first == 0, AreMadeUp = areMadeUp };

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, count).Select(name).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
