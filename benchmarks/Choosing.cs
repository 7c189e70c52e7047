using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Benchmarks;

/// <summary>The whole call that chooses items, from features as a user holds them to the ranked picks.</summary>
internal static class Choosing
{
    private const int LeastRuns = 3;
    private static readonly TimeSpan LeastTime = TimeSpan.FromSeconds(3);

    /// <summary>A first run this long is not repeated, since compiling is no part of it to speak of.</summary>
    private static readonly TimeSpan LongRun = TimeSpan.FromSeconds(15);

    /// <summary>
    /// Prints, as JSON, the median time of calls in a row, with whatever the collector adds to them, and the peak
    /// memory after the first. The model is a DPP's similarity or else a metric of facilities, and the file is an .npy.
    /// </summary>
    public static void Print(string model, string algorithm, string size, string threads, string path)
    {
        var options = new SolveOptions
        {
            Algorithm = AlgorithmTable.Find(algorithm).GetValueOrDefault(),
            Threads = int.Parse(threads, CultureInfo.InvariantCulture),
        };
        Func<Solution> choose = Create(model, path, int.Parse(size, CultureInfo.InvariantCulture), options);
        GC.Collect();
        var total = Stopwatch.StartNew();
        Solution solution = choose();
        List<double> times = [total.Elapsed.TotalSeconds];
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;
        while (times[0] < LongRun.TotalSeconds && (times.Count < LeastRuns || total.Elapsed < LeastTime))
        {
            long start = Stopwatch.GetTimestamp();
            choose();
            times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        double seconds = times.Order().ElementAt(times.Count / 2);
        Console.WriteLine(
            JsonSerializer.Serialize(
                new
                {
                    seconds,
                    value = solution.Value,
                    gap = solution.Gap,
                    peak_bytes = peak,
                }
            )
        );
    }

    private static Func<Solution> Create(string model, string path, int size, SolveOptions options)
    {
        MatrixInput features = Load(path);
        if (Enum.TryParse(model, ignoreCase: true, out SimilarityKind kernel))
        {
            return () =>
                Solver.Maximize(DppObjective.FromEmbeddings(features, new() { Kernel = kernel, Size = size }), options);
        }

        var metric = (DistanceMetric)Metrics.Names.ToList().IndexOf(model);
        return () =>
            Solver.Minimize(FacilityCost.FromFeatures(features, metric).SubjectTo(Constraint.Size(size)), options);
    }

    /// <summary>Rows of floats or of doubles, as the file has them.</summary>
    private static MatrixInput Load(string path)
    {
        using var file = InputFile.Open(path);
        var header = NpyHeader.Read(file);
        Matrix matrix = Npy.Read(file, header).ToDense();
        IEnumerable<double[]> rows = Enumerable.Range(0, matrix.Rows).Select(row => matrix.Row(row).ToArray());
        return header.Size == sizeof(float)
            ? rows.Select(row => Array.ConvertAll(row, entry => (float)entry)).ToArray()
            : (MatrixInput)rows.ToArray();
    }
}
