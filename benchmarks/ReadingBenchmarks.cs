using BenchmarkDotNet.Attributes;
using BiGreedy.Formats;
using BiGreedy.Generators;

namespace BiGreedy.Benchmarks;

/// <summary>Each step of the scale has four times the cells or edges, up to 4,000 × 4,000 and ten million.</summary>
public class ReadingBenchmarks
{
    private readonly string path = Path.Join(Path.GetTempPath(), $"bigreedy-{Guid.NewGuid():N}.csv");
    private Func<double> workload = () => 0;

    [Params(1, 2, 4)]
    public int Scale { get; set; }

    [GlobalSetup(Target = nameof(Table))]
    public void WriteTable()
    {
        var random = new Xoshiro(1);
        CsvOutput.Write(
            path,
            Enumerable
                .Range(0, 1000 * Scale)
                .Select(_ => Enumerable.Range(0, 1000 * Scale).Select(_ => (object?)random.Normal()))
        );
        workload = Workloads.Create("read-matrix", path);
    }

    [GlobalSetup(Target = nameof(Edges))]
    public void WriteEdges()
    {
        ProblemKinds.Write(path, Instances.Generate("cut", 62_500 * Scale * Scale));
        workload = Workloads.Create("read-graph", path);
    }

    [GlobalCleanup]
    public void Remove() => File.Delete(path);

    [Benchmark]
    public double Table() => workload();

    [Benchmark]
    public double Edges() => workload();
}
