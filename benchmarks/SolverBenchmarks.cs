using BenchmarkDotNet.Attributes;

namespace BiGreedy.Benchmarks;

public class SolverBenchmarks
{
    private Func<double> workload = () => 0;

    [Params(
        "nqp-strong 100",
        "nqp-strong 10000",
        "softmax 100",
        "softmax 1000",
        "cut 100000",
        "revenue 100000",
        "revenue-trial 100000",
        "flid 100",
        "flid 100000",
        "logistic 50",
        "greedy-features 100000",
        "black-box 20",
        "bare-loop 20"
    )]
    public string Work { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => workload = Workloads.Create(Work.Split(' ')[0], Work.Split(' ')[1]);

    [Benchmark]
    public double Solve() => workload();
}
