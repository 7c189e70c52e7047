using System.Diagnostics;

namespace BiGreedy.Benchmarks;

/// <summary>Times one workload in a process of its own, so that the peak memory is that workload's.</summary>
internal static class Measurement
{
    private const int LeastRuns = 3;
    private static readonly TimeSpan LeastTime = TimeSpan.FromSeconds(2);

    /// <summary>Prints, as JSON, the fastest of several runs and the peak memory after the first.</summary>
    public static void Print(string name, string input)
    {
        Func<double> workload = Workloads.Create(name, input);
        GC.Collect();
        (double fastest, double value, long peak, long allocated) = (double.PositiveInfinity, 0, 0, 0);
        var total = Stopwatch.StartNew();
        for (int run = 0; run < LeastRuns || total.Elapsed < LeastTime; run++)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            long start = Stopwatch.GetTimestamp();
            value = workload();
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(start).TotalSeconds);
            allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
            peak = run == 0 ? Process.GetCurrentProcess().PeakWorkingSet64 : peak;
            GC.Collect();
        }

        Console.WriteLine(
            $"{{\"seconds\": {fastest}, \"value\": {value}, \"peak_bytes\": {peak}, \"allocated_bytes\": {allocated}}}"
        );
    }
}
