using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>The nominal nanoseconds that an objective's operations take. Counting these, not time, makes a search reproducible.</summary>
internal readonly record struct WorkRates(double Slice, double Move, double Value)
{
    /// <summary>What one call of a user's function is taken to cost.</summary>
    public const double Query = 1000;

    /// <summary>The work of a typical pass of coordinate ascent.</summary>
    public double Pass(int dimension) => dimension * (Slice + (Move / 4));
}

/// <summary>What one task may spend: work, time, or both. One thread uses it at a time.</summary>
internal sealed class Budget(double work, long deadline, int threads, CancellationToken cancellation)
{
    public const long NoDeadline = long.MaxValue;
    private const double WorkBetweenClockReads = 20_000;

    private readonly long start = Stopwatch.GetTimestamp();
    private double spent;
    private double nextCheck;

    /// <summary>How many threads a kernel may use.</summary>
    public int Threads => threads;

    public bool IsSpent { get; private set; }

    /// <summary>Whether time is up or the task is cancelled, whatever work is left.</summary>
    public bool IsInterrupted => cancellation.IsCancellationRequested || (deadline != NoDeadline && Stopwatch.GetTimestamp() >= deadline);

    /// <summary>The work left or, where only time is limited, the nanoseconds left.</summary>
    public double Remaining => double.IsFinite(work) ? work - spent : (deadline - Stopwatch.GetTimestamp()) * (1e9 / Stopwatch.Frequency);

    /// <summary>The share used, from 0 to 1, of whichever of work and time is further gone.</summary>
    public double Used => Math.Min(1, Math.Max(
        spent / work,
        deadline == NoDeadline ? 0 : (double)(Stopwatch.GetTimestamp() - start) / Math.Max(1, deadline - start)));

    public static Budget Unlimited(int threads = 1, CancellationToken cancellation = default) =>
        new(double.PositiveInfinity, NoDeadline, threads, cancellation);

    /// <summary>Records work, and returns whether there is any left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend(double amount)
    {
        spent += amount;
        if (spent >= nextCheck)
        {
            nextCheck = Math.Min(work, spent + WorkBetweenClockReads);
            IsSpent = spent >= work || IsInterrupted;
        }

        return !IsSpent;
    }
}
