using System.CommandLine;
using BiGreedy.Formats;

namespace BiGreedy.Cli;

internal sealed class SolveCommand
{
    /// <summary>
    /// If reading a file left this many bytes behind, they are collected, so that the solver can reuse them.
    /// </summary>
    private const long LargeLeftovers = 200_000_000;

    private readonly Argument<string> kind = new("KIND") { Description = string.Join(", ", Problem.Kinds) };
    private readonly Argument<string> file = new("FILE") { Description = "The problem, or - for standard input." };
    private readonly Option<string> algorithm = Flag.WithValue(
        "algorithm",
        "NAME",
        $"{string.Join(", ", AlgorithmTable.Names)} (auto)."
    );
    private readonly Option<string> seed = Flag.Seed();
    private readonly Option<string> order = Flag.WithValue(
        "order",
        string.Join('|', CoordinateOrders.Names),
        "A sweep's order of coordinates (random)."
    );
    private readonly Option<string> grid = Flag.WithValue(
        "grid",
        "POINTS",
        "Sweep on a grid with numerical derivatives, as in the paper."
    );
    private readonly Option<string> iterations = Flag.WithValue(
        "iterations",
        "N",
        "Epochs of dg-meanfield (5), or steps of an iterative baseline."
    );
    private readonly Option<string> timeLimit = Flag.WithValue(
        "time-limit",
        "SECONDS",
        "The time that auto spends, and the most that any other algorithm may."
    );
    private readonly Option<string> gap = Flag.WithValue(
        "gap",
        "SHARE",
        "Stop once the bound is within this share of the value, such as 0.01."
    );
    private readonly Option<string> threads = Flag.WithValue("threads", "N", "The most threads to use (all cores).");
    private readonly Option<bool> json = Flag.Switch("json", "Print the whole solution as one JSON object.");
    private readonly Option<string> output = Flag.WithValue(
        "out",
        "FILE",
        "Write the whole solution: JSON for a .json name, else CSV."
    );
    private readonly Option<string> assignments = Flag.WithValue(
        "assignments",
        "FILE",
        "[facility] Write each client's site as CSV."
    );
    private readonly List<(ProblemOption Meaning, Option Flag)> problemFlags = [];

    public static Command Create() => new SolveCommand().Build();

    private Command Build()
    {
        var command = new Command("solve", "Solve a problem from a file.")
        {
            kind,
            file,
            algorithm,
            seed,
            order,
            grid,
            iterations,
            timeLimit,
            gap,
            threads,
            json,
            output,
            assignments,
        };
        foreach (ProblemOption option in ProblemOption.All)
        {
            problemFlags.Add(
                (
                    option,
                    option.Argument is null
                        ? Flag.Switch(option.Name, option.Help)
                        : Flag.WithValue(option.Name, option.Argument, option.Help)
                )
            );
            command.Add(problemFlags[^1].Flag);
        }

        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string chosenKind = parsed.Choice(kind, Problem.Kinds);
        string path = parsed.GetRequiredValue(file);
        ProblemOptions reading = ReadingOptions(parsed, chosenKind);
        SolveOptions options = SolvingOptions(parsed);

        // The start is read with the problem, but an algorithm that takes none is refused before that.
        (options with { Start = reading.Start is null ? null : [] }).Validate();
        (string? outPath, string? assignmentsPath) = (parsed.GetValue(output), parsed.GetValue(assignments));
        if (assignmentsPath is not null && chosenKind != "facility")
        {
            throw new InvalidProblemException($"--assignments applies to facility, not to {chosenKind}. Leave it out.");
        }

        string[] inputs = [.. reading.OtherFiles().Append(path).Where(File.Exists)];
        RequireFree(outPath, output.Name, inputs, "the input");
        RequireFree(assignmentsPath, assignments.Name, inputs, "the input");
        RequireFree(assignmentsPath, assignments.Name, outPath is null ? [] : [outPath], "the file of --out");

        var display = new ProgressDisplay();
        display.Report(new SolveProgress("reading", null, null, null));
        (Problem problem, Solution solution) = display.While(() =>
            Solve(Problem.Read(chosenKind, path, reading), path, options, display)
        );
        if (parsed.GetValue(json))
        {
            using Stream standardOutput = Console.OpenStandardOutput();
            SolutionWriter.WriteJson(standardOutput, problem, solution);
            foreach (string advice in problem.Advise(solution))
            {
                Console.Error.WriteLine($"note: {SafeText.Visible(advice)}");
            }
        }
        else
        {
            SolutionSummary.Print(problem, solution);
        }

        if (outPath is not null)
        {
            SolutionWriter.Write(outPath, problem, solution);
        }

        if (assignmentsPath is not null)
        {
            SolutionWriter.WriteAssignments(assignmentsPath, problem, solution.Assignments ?? []);
        }

        return solution.Stop == StopReason.Cancelled ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static void RequireFree(string? path, string flag, string[] taken, string what)
    {
        if (path is null)
        {
            return;
        }

        AtomicFile.RequireWritable(path);
        if (taken.Any(other => AtomicFile.Target(other) == AtomicFile.Target(path)))
        {
            throw new Place(path).Fault(
                $"This is {what}, which the solution would overwrite. Give {flag} another name."
            );
        }
    }

    private static (Problem, Solution) Solve(
        Problem problem,
        string path,
        SolveOptions options,
        ProgressDisplay display
    )
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > LargeLeftovers)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        using var interruption = new Interruption();
        try
        {
            return (problem, problem.Solve(options, display, interruption.Token));
        }
        catch (InvalidProblemException exception) when (exception is not NoFeasiblePointException)
        {
            throw new Place(path).Fault(
                exception.RunawayVariable is { } variable
                    ? Runaway.Describe(problem.Quoted(variable))
                    : exception.Message
            );
        }
    }

    private ProblemOptions ReadingOptions(ParseResult parsed, string chosenKind)
    {
        var options = new ProblemOptions();
        foreach ((ProblemOption meaning, Option flag) in problemFlags)
        {
            if (
                (
                    flag is Option<string> valued ? parsed.GetValue(valued)
                    : parsed.GetValue((Option<bool>)flag) ? "true"
                    : null
                ) is
                { } value
            )
            {
                options = Flag.Named(flag.Name, () => meaning.Apply(options, chosenKind, value));
            }
        }

        return options;
    }

    private SolveOptions SolvingOptions(ParseResult parsed) =>
        new()
        {
            Algorithm = AlgorithmTable
                .Find(parsed.Choice(algorithm, AlgorithmTable.Names) ?? "auto")
                .GetValueOrDefault(),
            Seed = parsed.Integer(seed) ?? Seeds.Default,
            Order = CoordinateOrders.Named(parsed.Choice(order, CoordinateOrders.Names)),
            GridPoints = parsed.Count(grid),
            Iterations = parsed.Count(iterations),
            TimeLimit = parsed.Seconds(timeLimit),
            Gap = parsed.GetValue(gap) is { } share ? Flag.Named(gap.Name, () => OptionValue.Share(share)) : null,
            Threads = parsed.Count(threads),
        };
}
