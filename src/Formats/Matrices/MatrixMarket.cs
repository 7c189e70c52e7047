using System.Globalization;

namespace BiGreedy.Formats;

/// <summary>The Matrix Market exchange format. A banner without its words is completed from the data.</summary>
internal static class MatrixMarket
{
    private static readonly string[] Words =
    [
        "matrix",
        "coordinate",
        "array",
        "real",
        "double",
        "integer",
        "unsigned-integer",
        "pattern",
        "general",
        "symmetric",
    ];

    public static bool Matches(InputFile file) =>
        file.Beginning.StartsWith('%')
        && file.Beginning.TrimStart('%').StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase);

    public static MatrixData Read(InputFile file, ProblemOptions options)
    {
        string[] banner =
        [
            .. file
                .Beginning.Split('\r', '\n')[0]
                .ToLowerInvariant()
                .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
                .Skip(1),
        ];
        if (banner.Contains("complex"))
        {
            throw file.Place.At(1).Fault(MatrixData.ComplexRefusal);
        }

        if (Array.Find(banner, word => !Words.Contains(word)) is { } unknown)
        {
            throw file
                .Place.At(1)
                .Fault(
                    $"The banner says '{SafeText.Excerpt(unknown)}', which cannot be read here. "
                        + $"Save a real, integer or pattern matrix that is general or symmetric."
                );
        }

        var rows = new RowReader(
            new TextStart(file, file.OpenText()),
            options with
            {
                Delimiter = options.Delimiter ?? Cells.Whitespace,
            }
        );
        if (!rows.Next())
        {
            throw rows.Empty();
        }

        bool isArray = banner.Contains("array") || (!banner.Contains("coordinate") && rows.Cells.Count == 2);
        if (rows.Cells.Count != (isArray ? 2 : 3))
        {
            throw rows.Place(0)
                .Fault(
                    $"The size line has {SafeText.Count(rows.Cells.Count, "number")}. "
                        + $"Give {(isArray ? "rows and columns" : "rows, columns and entries")}."
                );
        }

        (double height, double width) = (
            rows.WholeNumber(0, "The number of rows"),
            rows.WholeNumber(1, "The number of columns")
        );
        bool isSymmetric = banner.Contains("symmetric");
        if (height == 0 || width == 0 || (isSymmetric && height != width))
        {
            throw rows.Place(0)
                .Fault($"The matrix is {height} by {width}. It must not be empty, and must be square to be symmetric.");
        }

        MatrixData data = isArray
            ? ReadArray(rows, height, width, isSymmetric)
            : ReadCoordinates(rows, height, width, banner);
        rows.Numbers.RequireCertainty();
        return data;
    }

    public static void Write(TextWriter writer, Matrix matrix)
    {
        writer.WriteLine("%%MatrixMarket matrix array real general");
        writer.WriteLine($"{matrix.Rows} {matrix.Columns}");
        foreach (double entry in matrix.Transpose().Data)
        {
            writer.WriteLine(entry.ToString(CultureInfo.InvariantCulture));
        }
    }

    public static void Write(TextWriter writer, Graph graph)
    {
        writer.WriteLine($"%%MatrixMarket matrix coordinate real {(graph.IsDirected ? "general" : "symmetric")}");
        writer.WriteLine($"{graph.NodeCount} {graph.NodeCount} {graph.Edges().Count()}");
        foreach ((int source, int target, double weight) in graph.Edges())
        {
            (int row, int column) = graph.IsDirected ? (source, target) : (target, source);
            writer.WriteLine(InvariantText.Invariant($"{row + 1} {column + 1} {weight}"));
        }
    }

    private static MatrixData ReadArray(RowReader rows, double height, double width, bool isSymmetric)
    {
        Limits.RequireCells(rows.Place(0), height, width);
        double promised = isSymmetric ? height * (height + 1) / 2 : height * width;

        // The values are gathered first, so that a size line alone allocates nothing.
        List<double> values = [];
        while (rows.Next())
        {
            for (int cell = 0; cell < rows.Cells.Count; cell++)
            {
                values.Add(values.Count < promised ? rows.Number(cell) : throw Miscounted(rows, promised, "more"));
            }
        }

        var matrix =
            values.Count == promised
                ? new Matrix((int)height, (int)width)
                : throw Miscounted(rows, promised, $"only {values.Count}");
        for (int column = 0, next = 0; column < matrix.Columns; column++)
        {
            for (int row = isSymmetric ? column : 0; row < matrix.Rows; row++)
            {
                matrix[row, column] = values[next++];
                if (isSymmetric)
                {
                    matrix[column, row] = matrix[row, column];
                }
            }
        }

        return new MatrixData(matrix, null, rows.File.Place);
    }

    private static MatrixData ReadCoordinates(RowReader rows, double height, double width, string[] banner)
    {
        double promised = rows.WholeNumber(2, "The number of entries");
        Limits.RequireGraph(rows.Place(0), Math.Max(height, width), promised);
        var entries = new Coordinates((int)height, (int)width) { IsSymmetric = banner.Contains("symmetric") };
        int cells =
            banner.Contains("pattern") ? 2
            : banner.Length > 2 || rows.Sample.Count < 2 ? 3
            : Math.Clamp(rows.Sample[1].Width, 2, 3);
        (int below, int above) = (0, 0);
        while (rows.Next())
        {
            if (rows.Cells.Count != cells)
            {
                throw rows.Place(Math.Min(cells, rows.Cells.Count))
                    .Fault(
                        $"This entry has {SafeText.Count(rows.Cells.Count, "number")}. "
                            + $"Give a row{(cells == 2 ? " and a column" : ", a column and a value")}."
                    );
            }

            (int row, int column) =
                entries.Values.Count < promised
                    ? (Index(rows, 0, height), Index(rows, 1, width))
                    : throw Miscounted(rows, promised, "more");
            entries.Add(row, column, cells == 2 ? 1 : rows.Number(2), rows.Line);
            (below, above) = (below + (row > column ? 1 : 0), above + (row < column ? 1 : 0));
        }

        if (entries.Values.Count != promised)
        {
            throw Miscounted(rows, promised, $"only {entries.Values.Count}");
        }

        if (!entries.IsSymmetric && !banner.Contains("general") && height == width)
        {
            var places = entries.RowOf.Zip(entries.ColumnOf).ToHashSet();
            entries.IsSymmetric = !places.Any(place =>
                place.First != place.Second && places.Contains((place.Second, place.First))
            );
            rows.File.Notes.Add(
                $"completed the Matrix Market banner as {(entries.IsSymmetric ? "symmetric" : "general")}"
            );
        }
        else if (entries.IsSymmetric && below > 0 && above > 0)
        {
            RefuseMirrorImages(entries, rows.File.Place);
        }

        return new MatrixData(null, entries, rows.File.Place) { FirstIndex = 1 };
    }

    private static void RefuseMirrorImages(Coordinates entries, Place file)
    {
        HashSet<(int, int)> seen = [];
        for (int k = 0; k < entries.Values.Count; k++)
        {
            if (
                entries.RowOf[k] != entries.ColumnOf[k]
                && seen.Add((entries.RowOf[k], entries.ColumnOf[k]))
                && seen.Contains((entries.ColumnOf[k], entries.RowOf[k]))
            )
            {
                throw file.At(entries.Lines[k], 1)
                    .Fault(
                        "The banner says symmetric, but this entry's mirror image is listed too and would "
                            + "count twice. List one triangle, or change the banner to general."
                    );
            }
        }
    }

    private static int Index(RowReader rows, int cell, double size)
    {
        double index = rows.WholeNumber(cell, "The index");
        return index >= 1 && index <= size
            ? (int)index - 1
            : throw rows.Place(cell).Fault($"The index {index} is outside the matrix. Give one from 1 to {size}.");
    }

    private static InputException Miscounted(RowReader rows, double promised, string found) =>
        rows.Place()
            .Fault(
                $"The size line promises {promised:F0} entries, but there are {found}. "
                    + $"Check that the file is whole, or mend the size line."
            );
}
