namespace BiGreedy.Formats;

/// <summary>An objective read from a file, with the user's own names for its variables.</summary>
public sealed class Problem
{
    private Problem(string kind, Objective objective, Reading reading, IReadOnlyList<string> notes)
    {
        (Kind, Objective, Notes, Labels) = (kind, objective, notes, reading.Labels);
        Names = reading.Names ?? NameList.CountingFrom(0, objective.Dimension);
    }

    /// <summary>The kinds of problem that can be read.</summary>
    public static IReadOnlyList<string> Kinds => ProblemKinds.Names;

    /// <summary>One of <see cref="Kinds"/>.</summary>
    public string Kind { get; }

    /// <summary>What to maximise.</summary>
    public Objective Objective { get; }

    /// <summary>The file's own labels, or positions from 0 where it has none.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>What was read, and what was set aside.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal AnswerLabels Labels { get; }

    /// <summary>Reads a problem from a file, or from standard input for "-".</summary>
    /// <exception cref="InvalidProblemException">
    /// The file is faulty or ambiguous, or the problem is not submodular.
    /// </exception>
    public static Problem Read(string kind, string path, ProblemOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(kind);
        ArgumentNullException.ThrowIfNull(path);
        kind = ProblemKinds.Named(kind).Name;
        using var file = InputFile.Open(path);
        return Read(kind, file, options ?? new ProblemOptions());
    }

    internal static Problem Read(string kind, InputFile file, ProblemOptions options)
    {
        Reading reading = ProblemKinds.Named(kind).Read(file, options);
        Objective objective;
        try
        {
            objective = reading.Create();
        }
        catch (InvalidProblemException exception) when (exception is not InputException)
        {
            throw (exception.Entry is (int row, int column) ? reading.PlaceOf(row, column) : file.Place).Fault(
                exception.Message
            );
        }

        var problem = new Problem(kind, objective, reading, file.Notes);
        if (objective.Violation is { } entry && !options.NoGuarantee)
        {
            string subject = reading.DescribeEntry(entry.Row, entry.Column, problem.Quoted);
            throw reading
                .PlaceOf(entry.Row, entry.Column)
                .Fault(
                    $"The problem is not submodular: {subject}, {entry.Value:G7}, {entry.Cause}. "
                        + $"Add --no-guarantee to solve it anyway."
                );
        }

        if (objective.Flips is { } flips)
        {
            file.Notes.Add(
                $"submodular after flipping the sign of {SafeText.Count(flips.Count(flip => flip), "variable")}"
            );
        }

        if (file.WasWindows1252)
        {
            file.Notes.Add("read as Windows-1252, since it is not UTF-8");
        }

        return problem;
    }

    /// <summary>A variable's name, for a message.</summary>
    internal string Quoted(int variable) => $"'{SafeText.Excerpt(Names[variable])}'";

    /// <summary>A solution's advice, in the file's names and the command's flags.</summary>
    internal IEnumerable<string> Advise(Solution solution) =>
        Objective.Advise(solution.X, new Wording(Quoted, word => $"--{word}"));
}
