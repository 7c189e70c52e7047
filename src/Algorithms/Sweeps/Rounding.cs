namespace BiGreedy;

/// <summary>Turns a point of the unit box into a set.</summary>
internal static class Rounding
{
    /// <summary>Moves each fractional coordinate to its better end, which never loses where slices are monotone.</summary>
    public static double[] ToVertex(Objective objective, ReadOnlySpan<double> x)
    {
        Cursor cursor = objective.CreateCursor(x);
        for (int i = 0; i < x.Length; i++)
        {
            if (x[i] is > 0 and < 1)
            {
                Slice slice = cursor.SliceAt(i);
                cursor.Move(i, slice.Value(1) > slice.Value(0) ? 1 : 0);
            }
        }

        return cursor.Point.ToArray();
    }
}
