using System.Runtime.InteropServices;

namespace BiGreedy.Formats;

/// <summary>Reads a quadratic programme from JSON, from a BoxQP file, or from a matrix and a vector.</summary>
internal static class QpReader
{
    public static Reading Read(InputFile file, ProblemOptions options)
    {
        bool isJson =
            file.Beginning.StartsWith('{')
            || (file.Place.File.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && options.Linear is null);
        return isJson ? QpJson.Read(file, options)
            : options.Linear is { } linear ? FromMatrix(file, linear, options)
            : FromBoxQp(file, options);
    }

    public static Hessian Dense(Matrix matrix, InputFile file)
    {
        bool isSymmetric = true;
        for (int i = 0; i < matrix.Rows && isSymmetric; i++)
        {
            for (int j = 0; j < i; j++)
            {
                isSymmetric &= matrix[i, j] == matrix[j, i];
            }
        }

        file.Notes.Insert(0, $"{SafeText.Count(matrix.Rows, "variable")}, dense");
        file.Notes.AddRange(isSymmetric ? [] : ["symmetrised the Hessian, which leaves F unchanged"]);
        return DenseHessian.Of(matrix);
    }

    public static Hessian Sparse(Coordinates entries, InputFile file)
    {
        entries.Unfolded();
        file.Notes.Insert(
            0,
            $"{SafeText.Count(entries.Rows, "variable")}, "
                + $"sparse with {SafeText.Count(entries.Values.Count, "stored value")}"
        );
        if (entries.RowOf.Zip(entries.ColumnOf).Sum(place => Math.Sign(place.First - place.Second)) != 0)
        {
            file.Notes.Add("symmetrised the Hessian, which leaves F unchanged");
        }

        return SparseHessian.Of(
            entries.Rows,
            CollectionsMarshal.AsSpan(entries.RowOf),
            CollectionsMarshal.AsSpan(entries.ColumnOf),
            CollectionsMarshal.AsSpan(entries.Values)
        );
    }

    public static Box UniformBox(int dimension, ProblemOptions options, double lower, double upper)
    {
        (lower, upper) = (options.Lower ?? lower, options.Upper ?? upper);
        return lower <= upper
            ? Box.Uniform(dimension, lower, upper)
            : throw new InvalidProblemException(
                $"The lower limit {lower} is above the upper limit {upper}. "
                    + $"Set --lower and --upper so that lower <= upper."
            );
    }

    private static Reading FromMatrix(InputFile file, string linearPath, ProblemOptions options)
    {
        using var linearFile = InputFile.Open(linearPath);
        MatrixData data = MatrixReader.ReadSquare(file, options);
        (double[] linear, IReadOnlyList<string>? linearNames) = MatrixReader.ReadVector(
            linearFile,
            new ProblemOptions { DecimalMark = options.DecimalMark },
            data.Rows
        );
        if (
            data.Names is { } names
            && linearNames is not null
            && !names.SequenceEqual(linearNames)
            && names.Distinct().Count() == names.Count
            && names.ToHashSet().SetEquals(linearNames)
        )
        {
            var byName = linearNames.Zip(linear).ToDictionary();
            linear = [.. names.Select(name => byName[name])];
            file.Notes.Add("matched the linear term to the rows by name");
        }

        return new Reading(
            () =>
                new QuadraticObjective(
                    data.Sparse is { } entries ? Sparse(entries, file) : Dense(data.ToDense(), file),
                    linear,
                    0,
                    UniformBox(data.Rows, options, 0, 1)
                ),
            data.Names ?? linearNames,
            data.PlaceOf
        );
    }

    /// <summary>n, then the linear term, then the Hessian's rows.</summary>
    private static Reading FromBoxQp(InputFile file, ProblemOptions options)
    {
        const string Forms = "Give JSON, a BoxQP file, or a Hessian with its linear term in --linear FILE.";
        var rows =
            Npy.Matches(file) || MatrixMarket.Matches(file)
                ? throw file.Place.Fault($"This is a matrix alone. {Forms}")
                : new RowReader(file, options);
        rows.Next();
        if (rows.Cells.Count != 1 || !NumberReader.IsWhole(rows.Cells[0]) || rows.Number(0) == 0)
        {
            throw rows.Place(0).Fault($"A BoxQP file starts with the number of variables alone on a line. {Forms}");
        }

        Limits.RequireCells(rows.Place(0), rows.Number(0), rows.Number(0));
        int n = (int)rows.Number(0);
        List<(int Line, double[] Values)> lines = [];
        while (rows.Next())
        {
            if (rows.Cells.Count != n || lines.Count > n)
            {
                throw rows.Place(Math.Min(n, rows.Cells.Count))
                    .Fault(
                        $"For {n} variables there must be {n + 1} rows of {n} numbers, "
                            + $"and this is row {lines.Count + 1} with {rows.Cells.Count}. "
                            + $"Mend the row or the first line."
                    );
            }

            lines.Add((rows.Line, [.. Enumerable.Range(0, n).Select(rows.Number)]));
        }

        rows.Numbers.RequireCertainty();
        return lines.Count == n + 1
            ? new Reading(
                () =>
                    new QuadraticObjective(
                        Dense(Matrix.Build(n, n, (i, j) => lines[i + 1].Values[j]), file),
                        lines[0].Values,
                        0,
                        UniformBox(n, options, 0, 1)
                    ),
                null,
                (row, column) => file.Place.At(lines[row + 1].Line, column + 1)
            )
            : throw rows.Place()
                .Fault(
                    $"For {n} variables there must be {n + 1} rows of numbers, but there are {lines.Count}. "
                        + $"Check that the file is whole."
                );
    }
}
