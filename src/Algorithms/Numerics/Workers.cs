using System.Runtime.ExceptionServices;

namespace BiGreedy;

/// <summary>Runs numbered tasks on several threads.</summary>
internal static class Workers
{
    /// <summary>Hands out the tasks in order, one at a time, and rethrows the first failure as it was thrown.</summary>
    public static void ForEach(int count, int threads, Action<int> task)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        var helpers = new Task[Math.Max(0, Math.Min(threads, count) - 1)];
        for (int k = 0; k < helpers.Length; k++)
        {
            helpers[k] = Task.Run(Work);
        }

        Work();
        Task.WaitAll(helpers);
        failure?.Throw();

        void Work()
        {
            try
            {
                for (int index; failure is null && (index = Interlocked.Increment(ref next)) < count; )
                {
                    task(index);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }
    }
}
