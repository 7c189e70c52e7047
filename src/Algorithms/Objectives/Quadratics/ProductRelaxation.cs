namespace BiGreedy;

/// <summary>
/// The semidefinite relaxation of max ⟨C, yyᵀ⟩ for y = (x, 1), x in a box inside [0, 1]ⁿ, with every product of two of
/// the box's faces as a constraint, solved by ADMM. Each iterate's multipliers give a valid bound, converged or not.
/// </summary>
internal sealed class ProductRelaxation
{
    /// <summary>Just under the golden ratio, the longest step for which ADMM converges.</summary>
    private const double StepLength = 1.6;

    /// <summary>Each of two variables has two faces.</summary>
    private const int ProductsPerPair = 4;

    /// <summary>Roundings in an eigenvalue, relative to the matrix's norm, with room to spare.</summary>
    private const double RoundingsPerEigenvalue = 16;

    /// <summary>An iteration takes this many nominal nanoseconds times the cube of the size and its overhead.</summary>
    private const double CubeWork = 3,
        Overhead = 10;

    private readonly Matrix cost;
    private readonly Interval[] ranges;
    private readonly bool[] atEnds;
    private readonly double[] multipliers;
    private readonly double penalty;
    private readonly int n;
    private readonly Matrix dual;

    /// <summary>Starts from nothing, or from where the relaxation of an enclosing box stopped.</summary>
    public ProductRelaxation(
        Matrix cost,
        Interval[] ranges,
        bool[] atEnds,
        double penalty,
        (Matrix Moments, Matrix Dual)? start
    )
    {
        (this.cost, this.ranges, this.atEnds, this.penalty, n) = (cost, ranges, atEnds, penalty, ranges.Length);
        multipliers = new double[ProductsPerPair * n * n];
        Moments = new Matrix(n + 1, n + 1, [.. start?.Moments.Data ?? new double[cost.Data.Length]]);
        dual = new Matrix(n + 1, n + 1, [.. start?.Dual.Data ?? new double[cost.Data.Length]]);
    }

    /// <summary>The stand-in for yyᵀ. Its last row is x.</summary>
    public Matrix Moments { get; }

    public (Matrix Moments, Matrix Dual) State => (Moments, dual);

    public double IterationWork => CubeWork * (n + Overhead) * (n + Overhead) * (n + Overhead);

    /// <summary>The objective at the current moments: an estimate of where the bound is heading.</summary>
    public double Estimate => Vectors.Dot(cost.Data, Moments.Data);

    /// <summary>One step. Returns a bound on ⟨C, yyᵀ⟩ in the box.</summary>
    public double Iterate()
    {
        var shifted = new Matrix(n + 1, n + 1, [.. Moments.Data]);
        Vectors.AddScaled(-1, dual.Data, shifted.Data);
        Matrix definite = Spectrum.PositivePart(shifted);

        // What the projection added is positive semidefinite, so adding it to C can only raise ⟨C, yyᵀ⟩.
        var lagrangian = new Matrix(n + 1, n + 1);
        for (int k = 0; k < cost.Data.Length; k++)
        {
            lagrangian.Data[k] = cost.Data[k] + (penalty * (definite.Data[k] - shifted.Data[k]));
            Moments.Data[k] = definite.Data[k] + dual.Data[k] + (cost.Data[k] / penalty);
        }

        AddProducts(1, Moments);
        Project();
        Project();
        Moments[n, n] = 1;
        for (int i = 0; i < n; i++)
        {
            for (int j = i + 1; j <= n; j++)
            {
                Moments[i, j] = Moments[j, i];
            }
        }

        Vectors.AddScaled(StepLength, definite.Data, dual.Data);
        Vectors.AddScaled(-StepLength, Moments.Data, dual.Data);
        AddProducts(penalty, lagrangian);
        double eigenvalueError =
            RoundingsPerEigenvalue * Precision.Epsilon * penalty * Math.Sqrt(Vectors.Dot(shifted.Data, shifted.Data));

        // At convergence all but the constant of this form vanish.
        return MomentForm.LargestValue(lagrangian, ranges) + (eigenvalueError * (n + 1));
    }

    /// <summary>Constraint k of the pair (i, j) is sign·(xᵢ − p)(xⱼ − q) ≥ 0, for one face of each.</summary>
    private (double Sign, double P, double Q) Faces(int i, int j, int k) =>
        (
            k is 0 or 3 ? 1 : -1,
            k < 2 ? ranges[i].Lower : ranges[i].Upper,
            k % 2 == 0 ? ranges[j].Lower : ranges[j].Upper
        );

    /// <summary>
    /// One pass of Hildreth's method towards the nearest moments that meet the constraints. It works on the lower
    /// triangle.
    /// </summary>
    private void Project()
    {
        Span<double> x = Moments.Row(n);
        for (int i = 0; i < n; i++)
        {
            Span<double> row = Moments.Row(i);
            for (int j = 0; j <= i; j++)
            {
                for (int k = 0; k < (i == j ? 2 : ProductsPerPair); k++)
                {
                    (double sign, double p, double q) = Faces(i, j, k);
                    double slack = sign * (row[j] - (q * x[i]) - (p * x[j]) + (p * q));
                    ref double multiplier = ref multipliers[(ProductsPerPair * ((i * n) + j)) + k];
                    bool isEquality = i == j && k == 1 && atEnds[i];
                    if (slack < 0 || multiplier != 0 || isEquality)
                    {
                        double step = -slack / (i == j ? 1 + (0.5 * (p + q) * (p + q)) : 0.5 * (1 + (p * p) + (q * q)));
                        step = isEquality ? step : Math.Max(step, -multiplier);
                        multiplier += step;
                        AddProduct(sign * step, i, j, p, q, Moments);
                    }
                }
            }
        }
    }

    private void AddProducts(double scale, Matrix target)
    {
        for (int at = 0; at < multipliers.Length; at++)
        {
            if (multipliers[at] != 0)
            {
                (int i, int j) = Math.DivRem(at / ProductsPerPair, n);
                (double sign, double p, double q) = Faces(i, j, at % ProductsPerPair);
                AddProduct(scale * sign * multipliers[at], i, j, p, q, target);
            }
        }
    }

    /// <summary>Adds weight·(xᵢ − p)(xⱼ − q), as the lower triangle of a symmetric matrix.</summary>
    private void AddProduct(double weight, int i, int j, double p, double q, Matrix target)
    {
        target[i, j] += i == j ? weight : 0.5 * weight;
        target[n, i] -= 0.5 * weight * q;
        target[n, j] -= 0.5 * weight * p;
        target[n, n] += weight * p * q;
    }
}
