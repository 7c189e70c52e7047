using System.Globalization;

namespace BiGreedy.Formats;

/// <summary>One of <see cref="ProblemOptions"/> as the command line and study definitions spell it.</summary>
/// <param name="Name">The flag without its dashes. A definition writes _ for -.</param>
/// <param name="Argument">What its value is called in the help, with | between choices; null for a switch.</param>
/// <param name="Kinds">The kinds that it applies to; empty for all.</param>
/// <param name="Help">What it does.</param>
/// <param name="Set">Applies a value.</param>
internal sealed record ProblemOption(string Name, string? Argument, string[] Kinds, string Help, Func<ProblemOptions, string, ProblemOptions> Set)
{
    private static readonly string[] Graphs = ["cut", "revenue"];

    public static IReadOnlyList<ProblemOption> All { get; } =
    [
        new("no-guarantee", null, [], "Solve a problem that is not submodular.", (o, v) => o with { NoGuarantee = Yes(v) }),
        new("linear", "FILE", ["qp"], "The linear term, where the main file is the Hessian.", (o, v) => o with { Linear = v }),
        new("lower", "NUMBER", ["qp", "logistic"], "Every variable's lower limit, or -inf (qp 0, logistic -5).", (o, v) => o with { Lower = NoLimit.AsLower(Limit(v)) }),
        new("upper", "NUMBER", ["qp", "logistic"], "Every variable's upper limit, or inf (qp 1, logistic 5).", (o, v) => o with { Upper = Limit(v) }),
        new("features", null, ["dpp"], "The rows are feature vectors, not a kernel.", (o, v) => o with { Features = Yes(v) }),
        new("size", "K", ["dpp"], "Choose exactly K items.", (o, v) => o with { Size = Count(v) }),
        new("scale", "NUMBER", ["dpp"], "Multiply the kernel; more gives larger sets (1).", (o, v) => o with { Scale = Number(v) }),
        new("regularizer", "NUMBER", ["dpp", "logistic"], "Add this multiple of |x|^2 (0).", (o, v) => o with { Regularizer = Number(v) }),
        new("mean-field", null, ["cut"], "Maximise the Ising model's ELBO.", (o, v) => o with { MeanField = Yes(v) }),
        new("model", "advocate|trial", ["revenue"], "The revenue model (advocate).", (o, v) => o with { Model = v }),
        new("probability", "NUMBER", ["revenue"], "advocate: the chance that one unit makes an advocate (0.1).", (o, v) => o with { Probability = Number(v) }),
        new("budget", "NUMBER", ["revenue"], "The most for one person (advocate 10, trial 1).", (o, v) => o with { Budget = Limit(v) }),
        new("alpha", "NUMBER", ["revenue"], "trial: the weight of sales to those without a trial (1).", (o, v) => o with { Alpha = Number(v) }),
        new("beta", "NUMBER", ["revenue"], "trial: the weight of sales to those with one (0.5).", (o, v) => o with { Beta = Number(v) }),
        new("gamma", "NUMBER", ["revenue", "logistic"], "trial: the cost of a free unit (0.2). logistic: the regulariser's sharpness (1).", (o, v) => o with { Gamma = Number(v) }),
        new("lambda", "NUMBER", ["logistic"], "The weight of the non-convex regulariser (0.01).", (o, v) => o with { Lambda = Number(v) }),
        new("label", "COLUMN", ["logistic"], "The class column's name, or its number from 1.", (o, v) => o with { Label = v }),
        new("directed", null, Graphs, "Each line is an arc.", (o, v) => Direct(o, Yes(v))),
        new("undirected", null, Graphs, "Each line is an edge, counted once if listed both ways.", (o, v) => Direct(o, !Yes(v))),
        new("sum-repeats", null, Graphs, "Add up edges that are listed more than once.", (o, v) => o with { SumRepeats = Yes(v) }),
        new("header", "yes|no", [], "Whether the first row is a header or size line.", (o, v) => o with { HasHeader = Yes(v) }),
        new("labels", "yes|no", ["qp", "pricing", "dpp", "flid", "logistic"], "Whether the first column holds row labels.", (o, v) => o with { HasRowLabels = Yes(v) }),
        new("delimiter", "comma|semicolon|tab|space", [], "The separator of cells.", (o, v) => o with { Delimiter = v switch { "comma" => ',', "semicolon" => ';', "tab" => '\t', _ => Cells.Whitespace } }),
        new("decimal", "point|comma", [], "The decimal mark.", (o, v) => o with { DecimalMark = v == "comma" ? ',' : '.' }),
    ];

    public string Key => Name.Replace('-', '_');

    public string[]? Choices => Argument?.Contains('|') == true ? Argument.Split('|') : null;

    public static double Number(string value) => double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
        ? number
        : throw new InvalidProblemException($"'{SafeText.Excerpt(value)}' is not a finite number. Write it like 0.5 or 1e-3.");

    public static double Limit(string value) => NoLimit.Parse(value) ?? Number(value);

    public static int Count(string value) => int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count > 0
        ? count
        : throw new InvalidProblemException($"'{SafeText.Excerpt(value)}' is not a count. Give a whole number from 1 to {int.MaxValue}.");

    public static string Choice(string value, IReadOnlyList<string> choices) => choices.FirstOrDefault(choice => choice.Equals(value, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidProblemException($"'{SafeText.Excerpt(value)}' is unknown. {Suggestion.For(value, choices)}");

    public ProblemOptions Apply(ProblemOptions options, string kind, string value)
    {
        if (Kinds.Length > 0 && !Kinds.Contains(kind))
        {
            throw new InvalidProblemException($"It applies to {string.Join(" and ", Kinds)}, not to {kind}. Leave it out.");
        }

        return Set(options, Choices is null or ["yes", "no"] ? value : Choice(value, Choices));
    }

    private static bool Yes(string value) => value == "true" || (value != "false" && Choice(value, ["yes", "no"]) == "yes");

    private static ProblemOptions Direct(ProblemOptions options, bool isDirected) => options.IsDirected == !isDirected
        ? throw new InvalidProblemException("A graph cannot be both directed and undirected. Give one of the two.")
        : options with { IsDirected = isDirected };
}
