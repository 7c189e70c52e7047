namespace BiGreedy.Formats;

/// <summary>An objective read from a file, with the user's own names for its variables.</summary>
public sealed class Problem
{
    private static readonly (string Kind, Func<InputFile, ProblemOptions, Reading> Read)[] Readers =
    [
        ("qp", QpReader.Read),
        ("pricing", PricingReader.Read),
        ("dpp", DppReader.Read),
        ("cut", GraphProblems.ReadCut),
        ("revenue", GraphProblems.ReadRevenue),
        ("flid", FlidReader.Read),
        ("logistic", LogisticReader.Read),
    ];

    private Problem(string kind, Objective objective, IReadOnlyList<string>? names, IReadOnlyList<string> notes) =>
        (Kind, Objective, Names, Notes) = (kind, objective, names ?? NameList.CountingFrom(0, objective.Dimension), notes);

    /// <summary>The kinds of problem that can be read.</summary>
    public static IReadOnlyList<string> Kinds { get; } = Array.ConvertAll(Readers, reader => reader.Kind);

    /// <summary>One of <see cref="Kinds"/>.</summary>
    public string Kind { get; }

    /// <summary>What to maximise.</summary>
    public Objective Objective { get; }

    /// <summary>The file's own labels, or positions from 0 where it has none.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>What was read, and what was set aside.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Reads a problem from a file, or from standard input for "-".</summary>
    /// <exception cref="InvalidProblemException">The file is faulty or ambiguous, or the problem is not submodular.</exception>
    public static Problem Read(string kind, string path, ProblemOptions? options = null)
    {
        kind = ProblemOption.Choice(kind, Kinds);
        using var file = InputFile.Open(path);
        return Read(kind, file, options ?? new ProblemOptions());
    }

    internal static Problem Read(string kind, InputFile file, ProblemOptions options)
    {
        Reading reading = Array.Find(Readers, reader => reader.Kind == kind).Read(file, options);
        Objective objective;
        try
        {
            objective = reading.Create();
        }
        catch (InvalidProblemException exception) when (exception is not InputException)
        {
            throw (exception.Entry is (int row, int column) ? reading.PlaceOf(row, column) : file.Place).Fault(exception.Message);
        }

        var problem = new Problem(kind, objective, reading.Names, file.Notes);
        if (objective.Violation is { } entry && !options.NoGuarantee)
        {
            string subject = reading.DescribeEntry(entry.Row, entry.Column, index => $"'{SafeText.Excerpt(problem.Names[index])}'");
            throw reading.PlaceOf(entry.Row, entry.Column).Fault($"The problem is not submodular: {subject}, {entry.Value:G7}, {entry.Cause}. Add --no-guarantee to solve it anyway.");
        }

        if (objective.Flips is { } flips)
        {
            file.Notes.Add($"submodular after flipping the sign of {SafeText.Count(flips.Count(flip => flip), "variable")}");
        }

        if (file.WasWindows1252)
        {
            file.Notes.Add("read as Windows-1252, since it is not UTF-8");
        }

        return problem;
    }
}

/// <summary>What a kind's reader found: how to make the objective, and how to point back into the file if its data is at fault.</summary>
internal sealed record Reading(Func<Objective> Create, IReadOnlyList<string>? Names, Func<int, int, Place> PlaceOf)
{
    /// <summary>Words for an entry, given its row, its column and a way to name a variable.</summary>
    public Func<int, int, Func<int, string>, string> DescribeEntry { get; init; } = (row, column, name) => $"the Hessian's entry [{name(row)}, {name(column)}]";
}
