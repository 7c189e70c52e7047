namespace BiGreedy.Cli;

/// <summary>Compiling takes most of a small solve's time, so a spare core compiles the solver on a toy problem while the input is read.</summary>
internal static class WarmUp
{
    public static void StartFor(string[] args)
    {
        if (args is ["solve", var kind, ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => Solver.Maximize(Toy(kind), new SolveOptions { Threads = 1 })) { IsBackground = true }.Start();
        }
    }

    // Each needs a few branches, so that the prover is compiled too.
    private static Objective Toy(string kind) => kind switch
    {
        "dpp" => DppObjective.FromKernel(new[,] { { 2, 1.8, 0 }, { 1.8, 2, 0.1 }, { 0, 0.1, 2 } }),
        "qp" or "pricing" => new QuadraticObjective(new double[,] { { 0, -2, -2 }, { -2, 0, -2 }, { -2, -2, 0 } }, [1, 1, 1]),
        _ => new CutObjective(new Graph(3, [0, 1, 2], [1, 2, 0], [1, 1, 1])),
    };
}
