namespace BiGreedy.Tests;

/// <summary>A small quadratic under rows, solved in exact fractions.</summary>
internal sealed record ExactQuadratic(double[][] Hessian, double[] Linear, Polytope Region)
{
    /// <summary>Whole optima are looked for this far from 0, which is enough for the problems that are drawn.</summary>
    private const int WholeReach = 12;

    private int N => Linear.Length;

    public Rational At(Rational[] x) =>
        Rational.Sum(x.Select((z, i) => z * (Linear[i] + (0.5 * Rational.Dot(Hessian[i], x)))));

    /// <summary>The best feasible point among the stationary points of all faces.</summary>
    public double Optimum()
    {
        PlainRow[] all =
        [
            .. Region.Rows.Select(AsLimitIfSingle),
            .. Enumerable
                .Range(0, N)
                .Select(i => new PlainRow(new double[N].With(i, 1), Region.Box.Lower[i], Region.Box.Upper[i])),
        ];
        (double[] A, double Limit)[] planes =
        [
            .. all.SelectMany(row =>
                new[] { row.Lower, row.Upper }.Where(double.IsFinite).Distinct().Select(limit => (row.A, limit))
            ),
        ];
        IEnumerable<Rational[]> points = Region.Whole[0]
            ? BruteForce
                .Grid(Box.Uniform(N, -WholeReach, WholeReach), (2 * WholeReach) + 1)
                .Select(x => x.Select(z => (Rational)Math.Round(z)).ToArray())
            : BruteForce
                .Subsets(planes.Length)
                .Where(face => face.Length <= N)
                .Select(face => Stationary([.. face.Select(k => planes[k])]));
        return points.Where(x => x is not null && all.All(row => Meets(row, x))).Max(At).ToDouble();
    }

    /// <summary>A row of one variable is a limit, and so the double nearest to its quotient.</summary>
    private static PlainRow AsLimitIfSingle(PlainRow row) =>
        row.A.Where(weight => weight != 0).Select(Math.Abs).ToArray() is [double size]
            ? new([.. row.A.Select(weight => weight / size)], row.Lower / size, row.Upper / size)
            : row;

    private static bool Meets(PlainRow row, Rational[] x) =>
        Rational.Dot(row.A, x) is var use
        && (double.IsInfinity(row.Lower) || use >= row.Lower)
        && (double.IsInfinity(row.Upper) || use <= row.Upper);

    /// <summary>Null unless the face has exactly one.</summary>
    private Rational[] Stationary((double[] A, double Limit)[] face)
    {
        IEnumerable<IEnumerable<double>> equations =
        [
            .. Hessian.Select((row, i) => row.Concat(face.Select(plane => plane.A[i])).Append(-Linear[i])),
            .. face.Select(plane => plane.A.Concat(new double[face.Length]).Append(plane.Limit)),
        ];
        Rational[][] system = [.. equations.Select(row => row.Select(entry => (Rational)entry).ToArray())];
        return Rational.Eliminate(system).Sign == 0 ? null : [.. system.Take(N).Select(row => row[^1])];
    }
}
