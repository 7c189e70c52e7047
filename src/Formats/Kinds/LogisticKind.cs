using System.Globalization;

namespace BiGreedy.Formats;

/// <summary>A table of samples with one column of two classes.</summary>
internal sealed class LogisticKind() : ProblemKind("logistic")
{
    private static readonly string[] ClassWords = ["label", "labels", "class", "target", "y", "outcome", "response"];

    public override string Example => "samples.csv --label outcome --json";

    public override IReadOnlyList<(string Name, string Help)> Options =>
        [
            ("lower", "Every weight's lower limit, or -inf (-5)."),
            ("upper", "Every weight's upper limit, or inf (5)."),
            ("regularizer", "Add this multiple of |x|^2 (0)."),
            ("lambda", "The weight of the non-convex regulariser (0.01)."),
            ("gamma", "The regulariser's sharpness (1)."),
            ("label", "The class column's name, or its number from 1."),
            RowLabels,
        ];

    public override Objective Toy() =>
        new LogisticObjective(
            new double[,]
            {
                { 1, 0 },
                { 1, 1 },
                { 0, 2 },
            },
            [true, false, true],
            Box.Uniform(2, -1, 1)
        );

    public override Reading Read(InputFile file, ProblemOptions options)
    {
        Table table = TableReader.Read(file, options, keepsText: name =>
            ClassWords.Contains(HeaderWords.Normalize(name)) || IsNamed(name, options.Label)
        );
        int classColumn = NamedClassColumn(table, options);
        bool firstIsTwoValued = Classes(table, 0).Distinct().Count() == 2 && table.RowCount > 2;
        bool hasLabels =
            classColumn != 0 && !(classColumn < 0 && firstIsTwoValued) && TableLayout.ByContent(table, options);
        int[] columns = MatrixReader.DataColumns(table, hasLabels);
        classColumn = classColumn >= 0 ? classColumn : GuessClassColumn(table, columns);
        bool[] labels = ReadClasses(table, classColumn);
        columns = [.. columns.Where(column => column != classColumn)];
        string[]? names = table.Header is { } header ? [.. columns.Select(column => header[column])] : null;
        MatrixData data = MatrixReader.From(table, columns, names);
        file.Notes.Insert(0, $"{SafeText.Count(data.Rows, "sample")}, {SafeText.Count(data.Columns, "feature")}");
        return new Reading(
            () =>
                new LogisticObjective(
                    data.ToDense(),
                    labels,
                    QpReader.UniformBox(
                        data.Columns,
                        options,
                        -LogisticObjective.DefaultLimit,
                        LogisticObjective.DefaultLimit
                    ),
                    options.Lambda ?? LogisticObjective.DefaultLambda,
                    options.Gamma ?? LogisticObjective.DefaultGamma,
                    options.Regularizer ?? 0
                ),
            names,
            data.PlaceOf
        )
        {
            DescribeEntry = (sample, feature, name) => $"feature {name(feature)} of sample {sample + 1}",
            Labels = new() { Variables = "weights" },
        };
    }

    public override string Write(OutputFile file, ObjectiveData data, Box box)
    {
        Matrix features = data.Get<Matrix>("features");
        double[] labels = data.Get<double[]>("labels");
        file.WriteTable(["label", .. OutputFile.Numbered("x", features.Columns)], features.Rows, sample =>
            [labels[sample] > 0 ? 1 : 0, .. features.Row(sample)]
        );
        return "";
    }

    private static bool IsNamed(string column, string? name) => column.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static int NamedClassColumn(Table table, ProblemOptions options)
    {
        if (options.Label is not { } label)
        {
            return ClassWords.Select(word => table.Find(word)).FirstOrDefault(column => column >= 0, -1);
        }

        int named = Array.FindIndex(table.Header ?? [], name => IsNamed(name, label));
        return named >= 0 ? named
            : int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number >= 1
            && number <= table.Width
                ? number - 1
            : throw table
                .File.Place.At(1)
                .Fault(
                    $"There is no column '{SafeText.Excerpt(label)}'. "
                        + $"{(table.Header is { } header ? Suggestion.For(label, header) : $"Give its number, from 1 to {table.Width}.")}"
                );
    }

    private static int GuessClassColumn(Table table, int[] columns) =>
        columns
            .Take(1)
            .Union(columns.TakeLast(1))
            .Where(column => Classes(table, column).Distinct().Count() == 2)
            .ToArray()
            is [int only]
            ? only
            : throw table
                .Place(0, 0)
                .Fault(
                    "It is unclear which column holds the two classes. "
                        + "Name it 'label' in a header, or give it with --label."
                );

    /// <summary>A column's cells, with each number spelled one way and each word in lower case.</summary>
    private static IEnumerable<string> Classes(Table table, int column) =>
        table.Text(column) is { } cells
            ? cells.Select(cell =>
                double.TryParse(
                    cell.Replace(',', '.').Replace('−', '-'),
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out double number
                )
                    ? InvariantText.Invariant($"{number}")
                    : cell.ToLowerInvariant()
            )
            : table.ToMatrix([column]).Data.Select(number => InvariantText.Invariant($"{number}"));

    /// <summary>
    /// The positive class is the larger number, or the later word in the alphabet: 1, true, yes, positive.
    /// </summary>
    private static bool[] ReadClasses(Table table, int column)
    {
        string[] cells = [.. Classes(table, column)];
        List<string> classes = [];
        for (int row = 0; row < cells.Length; row++)
        {
            bool isMissing =
                cells[row].Length == 0 || (NumberReader.LooksNumeric(cells[row]) && !cells[row].Any(char.IsAsciiDigit));
            bool isNew = !classes.Contains(cells[row]);
            if (isMissing || (isNew && classes.Count == 2))
            {
                throw table
                    .Place(row, column)
                    .Fault(
                        isMissing
                            ? "The class is missing. Fill it in, or remove the row."
                            : $"'{SafeText.Excerpt(cells[row])}' is a third class, "
                                + $"after '{SafeText.Excerpt(classes[0])}' and '{SafeText.Excerpt(classes[1])}'. "
                                + $"Keep two, or choose another column with --label."
                    );
            }

            if (isNew)
            {
                classes.Add(cells[row]);
            }
        }

        string positive =
            classes.Count < 2
                ? throw table
                    .Place(0, column)
                    .Fault(
                        "Every sample has the same class. "
                            + "Give samples of two classes, or choose another column with --label."
                    )
                : classes
                    .OrderBy(name =>
                        double.TryParse(name, CultureInfo.InvariantCulture, out double number) ? number : 0
                    )
                    .ThenBy(name => name, StringComparer.Ordinal)
                    .Last();
        table.File.Notes.Add($"took '{SafeText.Excerpt(positive)}' in column {column + 1} as the positive class");
        return [.. cells.Select(cell => cell == positive)];
    }
}
