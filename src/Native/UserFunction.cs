using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Native;

/// <summary>
/// A function in the caller's language. The two share some doubles: the point, the answer, and a mark that the caller
/// sets to 1 once it has answered. No exception can cross the boundary, so a mark left at 0 ends the solve.
/// </summary>
/// <param name="evaluate">Takes a coordinate for the partial derivative along it, or −1 for the value.</param>
/// <param name="shared">Two more doubles than there are variables.</param>
internal sealed unsafe class UserFunction(delegate* unmanaged<int, void> evaluate, double* shared)
{
    public const string Kind = "function";

    private const int Value = -1;

    private static readonly string[] Shapes = ["submodular", "diminishing-returns"];

    /// <summary>Whether an option that every kind takes means anything without data.</summary>
    public static bool Takes(SolveOption option) =>
        option.OfProblem is not { } ofProblem
        || ofProblem.Name == "start"
        || ProblemOption.Constraints.Contains(ofProblem);

    public static Problem Read(JsonElement json, ProblemOptions options)
    {
        var function = new UserFunction(
            (delegate* unmanaged<int, void>)json.GetProperty("evaluate"u8).GetUInt64(),
            (double*)json.GetProperty("shared"u8).GetUInt64()
        );
        Submodularity shape =
            !json.TryGetProperty("submodularity"u8, out JsonElement declared) ? Submodularity.Unknown
            : OptionValue.Named("submodularity", () => OptionValue.Choice(declared.Text(), Shapes)) == Shapes[0]
                ? Submodularity.Submodular
            : Submodularity.DiminishingReturns;
        double? lipschitz = json.TryGetProperty("lipschitz"u8, out JsonElement slope)
            ? OptionValue.Named("lipschitz", () => OptionValue.Number(slope.Text()))
            : null;
        PartialDerivative? partial = json.GetProperty("has_partial"u8).GetBoolean() ? function.Call : null;
        Box box = OptionValue.Named("bounds", () =>
            new Box(Arguments.Doubles(json.GetProperty("lower"u8)), Arguments.Doubles(json.GetProperty("upper"u8)))
        );

        var file = new InputFile(Stream.Null, Kind);
        file.Notes.Add(SafeText.Count(box.Dimension, "variable"));
        var reading = new Reading(
            () =>
                new BlackBoxObjective(
                    (ReadOnlySpan<double> x) => function.Call(x, Value),
                    box,
                    shape,
                    partial,
                    lipschitz
                ),
            Arguments.Texts(json, "names"u8),
            (_, _) => file.Place
        );
        return Problem.Of(Kind, reading, file, options);
    }

    private double Call(ReadOnlySpan<double> x, int coordinate)
    {
        x.CopyTo(new Span<double>(shared, x.Length));
        shared[x.Length + 1] = 0;
        evaluate(coordinate);
        return shared[x.Length + 1] == 1 ? shared[x.Length] : throw new OperationCanceledException();
    }
}
