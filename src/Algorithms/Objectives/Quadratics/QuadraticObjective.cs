namespace BiGreedy;

/// <summary>
/// ½xᵀHx + hᵀx + c on any box. It is submodular when no off-diagonal entry of H is positive,
/// or when negating some variables makes that so. An asymmetric H is symmetrised, which leaves F unchanged.
/// </summary>
public class QuadraticObjective : Objective
{
    private readonly double[] linear;
    private readonly double magnitude;

    /// <summary>Creates a dense quadratic. The box is [0, 1]ⁿ unless given.</summary>
    public QuadraticObjective(double[,] hessian, ReadOnlySpan<double> linear, double constant = 0, Box? box = null)
        : this(DenseHessian.Of(Matrix.CopyOf(hessian)), linear, constant, box)
    {
    }

    internal QuadraticObjective(Hessian hessian, ReadOnlySpan<double> linear, double constant, Box? box)
        : base(box ?? Box.Unit(hessian.Size))
    {
        if (Dimension != hessian.Size)
        {
            throw new InvalidProblemException($"The box has {Dimension} coordinates but the Hessian has {hessian.Size} rows. Give one interval for each variable.");
        }

        Hessian = hessian;
        this.linear = Require.Vector(linear, hessian.Size, "linear term");
        Constant = Require.Finite(constant, "constant");
        magnitude = Require.Representable(Magnitude(Box));
        (Flips, Violation) = FindOrthant();
        Submodularity = Violation is not null ? Submodularity.Violated
            : hessian.Diagonal.Any(entry => entry > 0) ? Submodularity.Submodular
            : Submodularity.DiminishingReturns;
    }

    /// <summary>h.</summary>
    public ReadOnlySpan<double> Linear => linear;

    /// <summary>c.</summary>
    public double Constant { get; }

    /// <inheritdoc/>
    public sealed override Submodularity Submodularity { get; }

    /// <inheritdoc/>
    public sealed override bool HasExactSlices => true;

    internal Hessian Hessian { get; }

    internal override bool[]? Flips { get; }

    internal override Violation? Violation { get; }

    internal override double Offset => Constant;

    internal override WorkRates Rates => new(Slice: 6, Move: Hessian.RowWork, Value: Dimension * Hessian.RowWork);

    /// <summary>Creates a sparse quadratic from the entries of H, as in SciPy's COO form. List both triangles; repeats add up.</summary>
    public static QuadraticObjective Sparse(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values, ReadOnlySpan<double> linear, double constant = 0, Box? box = null) =>
        new(SparseHessian.Of(linear.Length, rows, columns, values), linear, constant, box);

    /// <inheritdoc/>
    public sealed override double Value(ReadOnlySpan<double> x)
    {
        RequirePoint(x);
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] == 0 ? 0 : x[i] * (linear[i] + (0.5 * Hessian.Diagonal[i] * x[i]) + Hessian.LeftDot(i, x));
        }

        return Constant + sum;
    }

    /// <inheritdoc/>
    public sealed override Cursor CreateCursor(ReadOnlySpan<double> x) => new QuadraticCursor(this, x);

    internal override (Cursor Lower, Cursor Upper) CreateSweepCursors(int[] order, Budget budget) => QuadraticSweepCursor.Pair(this);

    internal override bool PeaksAtEnd(int coordinate) => Hessian.Diagonal[coordinate] >= 0;

    /// <summary>From the lower corner, each positive product s·t of steps is at most the mean of s·(t's width) and t·(s's width).</summary>
    internal override double Ceiling()
    {
        double[] slopes = Gradient(Box.Lower);
        for (int i = 0; i < Dimension && (Violation is not null || Flips is not null); i++)
        {
            HessianRow row = Hessian.Left(i);
            for (int k = 0; k < row.Count; k++)
            {
                (int j, double entry) = row[k];
                slopes[i] += 0.5 * Math.Max(0, entry) * Box[j].Width;
                slopes[j] += 0.5 * Math.Max(0, entry) * Box[i].Width;
            }
        }

        return Value(Box.Lower) + Enumerable.Range(0, Dimension).Sum(i =>
            QuadraticSlice.Gain(QuadraticSlice.Peak(0, slopes[i], Hessian.Diagonal[i], new(0, Box[i].Width)), slopes[i], Hessian.Diagonal[i]));
    }

    /// <summary>The quadratic itself, if a factorisation proves it concave with some share of its diagonal to spare.</summary>
    internal override ConcaveCover? FindConcaveCover()
    {
        if (Dimension > DiagonalRelaxation.MaxVariables || Hessian.Diagonal.Any(entry => entry >= 0))
        {
            return null;
        }

        var negated = new Matrix(Dimension, Dimension);
        for (int i = 0; i < Dimension; i++)
        {
            Hessian.AddRow(i, -1, negated.Row(i));
        }

        double spare = Array.Find([1e-2, 1e-5, 1e-8], share => Cholesky.IsPositiveDefinite(negated, [.. Hessian.Diagonal.Select(entry => -entry * (1 - (2 * share)))], threads: 1));
        return spare > 0 ? new ConcaveCover(this, [.. Hessian.Diagonal.Select(entry => spare * entry)]) : null;
    }

    internal override double RoundingError(Box box) =>
        MachineEpsilon * ((16 * (8 + Math.Sqrt(Dimension)) * (box == Box ? magnitude : Magnitude(box))) + (2 * Math.Abs(Constant)));

    internal double[] Gradient(ReadOnlySpan<double> x)
    {
        double[] gradient = [.. linear];
        for (int i = 0; i < x.Length; i++)
        {
            if (x[i] != 0)
            {
                Hessian.AddRow(i, x[i], gradient);
            }
        }

        return gradient;
    }

    /// <summary>The largest that the terms, taken without their signs, add up to in the box.</summary>
    private double Magnitude(Box box)
    {
        double[] reach = [.. Enumerable.Range(0, Dimension).Select(i => box[i].Magnitude)];
        bool isUniform = !reach.AsSpan().ContainsAnyExcept(reach[0]);
        double sum = 0;
        for (int i = 0; i < Dimension; i++)
        {
            double rowSum = Math.Abs(linear[i]) + (Math.Abs(Hessian.Diagonal[i]) * reach[i]);
            HessianRow row = Hessian.Left(i);
            for (int k = 0; k < row.Count; k++)
            {
                rowSum += Math.Abs(row[k].Value) * reach[isUniform ? 0 : row[k].Column];
            }

            sum += reach[i] * rowSum;
        }

        return sum;
    }

    // A positive entry needs opposite signs and a negative one equal signs.
    private (bool[]? Flips, Violation? Violation) FindOrthant()
    {
        Violation? positive = FirstEntry(above: 0, (_, _, _) => true);
        if (positive is null)
        {
            return (null, null);
        }

        var colouring = new SignColouring(Dimension);
        return FirstEntry(above: double.NegativeInfinity, (i, j, entry) => !colouring.Demand(i, j, opposite: entry > 0)) is null ? (colouring.Flips(), null) : (null, positive);
    }

    private Violation? FirstEntry(double above, Func<int, int, double, bool> matches)
    {
        for (int i = 0; i < Dimension; i++)
        {
            HessianRow row = Hessian.Left(i);
            for (int k = 0; k < row.Count; k++)
            {
                (int j, double entry) = row[k];
                if (entry > above && entry != 0 && Box[i].Width > 0 && Box[j].Width > 0 && matches(j, i, entry))
                {
                    return new Violation(j, i, entry, "is positive, and no flipping of variables' signs removes every such entry");
                }
            }
        }

        return null;
    }
}
