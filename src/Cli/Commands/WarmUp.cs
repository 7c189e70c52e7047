using BiGreedy.Formats;

namespace BiGreedy.Cli;

/// <summary>
/// Compiling takes most of a small solve's time, so a spare core compiles the solver on a toy problem while the input
/// is read.
/// </summary>
internal static class WarmUp
{
    public static void StartFor(string[] args)
    {
        if (args is ["solve", var name, ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => SolveToy(name)) { IsBackground = true }.Start();
        }
    }

    private static void SolveToy(string name)
    {
        if (ProblemKinds.All.FirstOrDefault(kind => kind.Name == name) is { } known)
        {
            Solver.Maximize(known.Toy(), new SolveOptions { Threads = 1 });
        }
    }
}
