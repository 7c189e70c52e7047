using System.Diagnostics;

namespace BiGreedy.Native;

/// <summary>
/// Runs jobs on the thread pool. Waking a thread takes longer than a small solve, so both sides of a handover first stay
/// awake for a moment: the caller for its reply, and the thread that has ended a job for the next one.
/// </summary>
internal static class Handover
{
    /// <summary>Longer than a small solve, and than Python takes between two calls in a loop.</summary>
    private static readonly TimeSpan Moment = TimeSpan.FromMicroseconds(200);

    /// <summary>In the slot while a thread is awake and has no job.</summary>
    private static readonly Action Vacancy = () => { };

    private static Action? slot;

    public static void Start(Action job)
    {
        if (!ReferenceEquals(Interlocked.CompareExchange(ref slot, job, Vacancy), Vacancy))
        {
            ThreadPool.UnsafeQueueUserWorkItem(RunWhileThereAreJobs, job, preferLocal: false);
        }
    }

    public static void StayAwakeFor(Func<bool> happened)
    {
        for (long start = Stopwatch.GetTimestamp(); !happened() && Stopwatch.GetElapsedTime(start) < Moment; )
        {
            // The other side may be waiting for this very core.
            Thread.Yield();
        }
    }

    private static void RunWhileThereAreJobs(Action first)
    {
        for (Action? job = first; job is not null; job = NextJob())
        {
            job();
        }
    }

    private static Action? NextJob()
    {
        if (Interlocked.CompareExchange(ref slot, Vacancy, null) is not null)
        {
            return null;
        }

        StayAwakeFor(() => !ReferenceEquals(Volatile.Read(ref slot), Vacancy));
        Action? next = Interlocked.Exchange(ref slot, null);
        return ReferenceEquals(next, Vacancy) ? null : next;
    }
}
