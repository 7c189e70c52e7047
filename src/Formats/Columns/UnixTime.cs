namespace BiGreedy.Formats;

/// <summary>Tells the moments that logs and temporal networks hold from measures.</summary>
internal static class UnixTime
{
    /// <summary>The years 1990 and 2040, in seconds.</summary>
    private const double Earliest = 6.3e8,
        Latest = 2.2e9;

    /// <summary>Amounts that people choose are multiples of this many seconds, and moments hardly ever are.</summary>
    private const double RoundAmount = 1e6;

    /// <summary>Seconds, milliseconds, microseconds and nanoseconds.</summary>
    private static readonly double[] TicksPerSecond = [1, 1e3, 1e6, 1e9];

    public static bool Fills(Column column) =>
        column.Count > 0
        && Array.Exists(TicksPerSecond, ticks =>
            column.Numbers.All(number => number / ticks is >= Earliest and <= Latest)
            && column.Numbers.Any(number => number / ticks % RoundAmount != 0)
        );

    public static bool CouldBe(double number)
    {
        foreach (double ticks in TicksPerSecond)
        {
            if (number / ticks is >= Earliest and <= Latest)
            {
                return true;
            }
        }

        return false;
    }
}
