namespace BiGreedy.Formats;

/// <summary>
/// A pricing table: one product a row, with its name, cost, lowest and highest price, base demand and row of B.
/// </summary>
internal sealed class PricingKind() : ProblemKind("pricing")
{
    private static readonly string[][] FieldWords =
    [
        ["cost", "costs", "unitcost"],
        ["lowest", "lowestprice", "low", "lower", "min", "minprice", "minimum", "pricemin", "minimumprice"],
        ["highest", "highestprice", "high", "upper", "max", "maxprice", "maximum", "pricemax", "maximumprice"],
        ["basedemand", "demand", "base", "intercept"],
    ];

    public override string Example => "products.csv --out prices.csv";

    public override IReadOnlyList<(string Name, string Help)> Options => [RowLabels];

    public override Objective Toy() => new QpKind().Toy();

    public override Reading Read(InputFile file, ProblemOptions options)
    {
        Table table = TableReader.Read(file, options, keepsText: HeaderWords.NamesRowLabels, holdsLimits: true);
        int n = table.RowCount;

        // A data frame's unnamed index may stand before the names.
        int nameColumn =
            table.Header is ["", ..] && table.Width == n + 6 ? 1
            : options.HasRowLabels ?? (table.Width != n + 4 || TableLayout.ByShape(table, options, FieldWords.Length))
                ? 0
            : -1;
        if (table.Width - nameColumn - 1 != n + FieldWords.Length)
        {
            throw table
                .Place(n - 1, table.Width - 1)
                .Fault(
                    $"For {SafeText.Count(n, "product")} a row needs {n + 5} cells (name, cost, lowest price, "
                        + $"highest price, base demand, and one price effect for each product), "
                        + $"but it has {table.Width}. Look for a missing row or column."
                );
        }

        int[] data = [.. Enumerable.Range(nameColumn + 1, n + FieldWords.Length)];
        if (nameColumn == 0 && TableLayout.NameColumn(table, firstHoldsLabels: false) is > 0 and int elsewhere)
        {
            (nameColumn, data) = (elsewhere, table.ColumnsBut(elsewhere));
        }

        List<string>? names = table.Text(nameColumn);
        int[] fields = FieldColumns(table, data);
        int[] effects = [.. data.Except(fields)];
        MatrixData all = MatrixReader.From(
            table,
            [.. fields, .. names is null ? effects : MatrixReader.MatchedToRows(table, effects, names)],
            names
        );
        Matrix numbers = all.ToDense();
        Box prices = ReadPrices(all);
        file.Notes.Insert(0, SafeText.Count(n, "product"));
        return new Reading(
            () =>
                new PricingObjective(
                    numbers.Column(0),
                    numbers.Column(3),
                    Matrix.Build(n, n, (i, j) => numbers[i, j + 4]),
                    prices
                ),
            names,
            (i, j) => numbers[i, j + 4] > 0 ? all.PlaceOf(i, j + 4) : all.PlaceOf(j, i + 4)
        )
        {
            DescribeEntry = (i, j, name) =>
                $"{name(i)} and {name(j)} are substitutes: the sum of their price effects on each other",
            Labels = new() { Value = "profit", Variables = "prices" },
        };
    }

    public override string Write(OutputFile file, ObjectiveData data, Box box)
    {
        double[] costs = data.Get<double[]>("costs");
        double[] demand = data.Get<double[]>("base_demand");
        Matrix effects = data.Get<Matrix>("price_effects");
        string[] names = [.. OutputFile.Numbered("product", costs.Length)];
        file.WriteTable(["name", "cost", "lowest", "highest", "base_demand", .. names], names.Length, i =>
            [names[i], costs[i], box.Lower[i], box.Upper[i], demand[i], .. effects.Row(i)]
        );
        return "";
    }

    private static Box ReadPrices(MatrixData all)
    {
        const int Lowest = 1,
            Highest = 2;
        Matrix numbers = all.ToDense();
        for (int i = 0; i < numbers.Rows; i++)
        {
            foreach (
                int column in Enumerable
                    .Range(0, numbers.Columns)
                    .Where(column => column is not (Lowest or Highest) && double.IsInfinity(numbers[i, column]))
            )
            {
                throw all.PlaceOf(i, column)
                    .Fault("Only the lowest and highest price can be without a limit. Give a finite number here.");
            }

            numbers[i, Lowest] = NoLimit.AsLower(numbers[i, Lowest]);
            if (!(numbers[i, Highest] - numbers[i, Lowest] >= 0))
            {
                throw all.PlaceOf(i, Lowest)
                    .Fault(
                        $"The lowest price, {numbers[i, Lowest]}, is above the highest, "
                            + $"{numbers[i, Highest]}. Swap or mend them."
                    );
            }
        }

        return new Box(numbers.Column(Lowest), numbers.Column(Highest));
    }

    /// <summary>The columns of the four fields: by name if the header names them all, else by position.</summary>
    private static int[] FieldColumns(Table table, int[] data)
    {
        int[] named = [.. FieldWords.Select(table.Find)];
        if (named.All(data.Contains))
        {
            return named;
        }

        int misplaced = Enumerable
            .Range(0, named.Length)
            .FirstOrDefault(k => named[k] != data[k] && data.Take(named.Length).Contains(named[k]), -1);
        return misplaced < 0
            ? data[..named.Length]
            : throw table
                .Place(0, named[misplaced])
                .Fault(
                    "The header has the fields in another order, but does not name them all. "
                        + "Name them cost, lowest, highest and base_demand."
                );
    }
}
