namespace BiGreedy;

/// <summary>A constraint lower ≤ aᵀx ≤ upper.</summary>
internal sealed record LinearRow(double[] Coefficients, Interval Limits);

/// <summary>
/// Where the answer must lie: a box, linear rows, and which variables are whole numbers. The regions that can be
/// stated are a box alone, and the sets of one size, which is a row of ones over whole variables.
/// </summary>
internal sealed class Region
{
    private Region(Box box, LinearRow[] rows, bool isWhole) => (Box, Rows, IsWhole) = (box, rows, isWhole);

    public Box Box { get; }

    public IReadOnlyList<LinearRow> Rows { get; }

    /// <summary>Whether the variables are whole numbers.</summary>
    public bool IsWhole { get; }

    public bool IsBox => Rows.Count == 0 && !IsWhole;

    /// <summary>The number of items to choose, if that is what the region asks.</summary>
    public int? Size { get; private init; }

    public static Region Of(Box box) => new(box, [], isWhole: false);

    /// <summary>The sets of exactly this many items.</summary>
    public static Region OfSize(int items, int size)
    {
        var count = new LinearRow([.. Enumerable.Repeat(1.0, items)], new Interval(size, size));
        return new Region(Box.Unit(items), [count], isWhole: true) { Size = size };
    }

    /// <summary>The same rows on a part of the box.</summary>
    public Region Within(Box part) => part == Box ? this : new Region(part, [.. Rows], IsWhole) { Size = Size };

    public bool Contains(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(x[i]) || x[i] != Box[i].Clamp(x[i]) || (IsWhole && !double.IsInteger(x[i])))
            {
                return false;
            }
        }

        foreach (LinearRow row in Rows)
        {
            double use = Vectors.Dot(row.Coefficients, x);
            if (use != row.Limits.Clamp(use))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The values that one coordinate of a point inside can take while the others stay.</summary>
    public Interval FreeRange(ReadOnlySpan<double> x, int coordinate)
    {
        Interval range = Box[coordinate];
        for (int k = 0; k < Rows.Count; k++)
        {
            (double[] coefficients, Interval limits) = Rows[k];
            if (coefficients[coordinate] != 0)
            {
                double use = Vectors.Dot(coefficients, x);
                double a = x[coordinate] + ((limits.Lower - use) / coefficients[coordinate]);
                double b = x[coordinate] + ((limits.Upper - use) / coefficients[coordinate]);
                range = new Interval(range.Clamp(Math.Min(a, b)), range.Clamp(Math.Max(a, b)));
            }
        }

        return range;
    }

    /// <summary>
    /// A vertex at which gainsᵀx is highest. Ties go to the lower limit, and then to the first items.
    /// </summary>
    public double[] MaximizeLinear(double[] gains)
    {
        double[] x = Box.Lower.ToArray();
        IEnumerable<int> all = Enumerable.Range(0, x.Length);
        foreach (
            int i in Size is { } size ? all.OrderByDescending(i => gains[i]).Take(size) : all.Where(i => gains[i] > 0)
        )
        {
            x[i] = Box.Upper[i];
        }

        return x;
    }

    /// <summary>The point inside that is nearest to a given one.</summary>
    public double[] Repair(ReadOnlySpan<double> x) => Size is null ? Box.Clamp(x) : MaximizeLinear(x.ToArray());
}
