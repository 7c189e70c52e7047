using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// The basic semidefinite bound of a quadratic, which for a cut is Goemans and Williamson's. It needs no submodularity.
/// On [−1, 1]ⁿ and with s₀ = 1, F is a constant plus sᵀCs, which is at most Σ dᵢ whenever d ≥ 0 and diag(d) − C is
/// positive semidefinite. Coordinate ascent on low-rank vectors proposes d, and a Cholesky factorisation proves it.
/// Rows enter C as a <see cref="VectorPenalty"/>.
/// </summary>
internal sealed class DiagonalRelaxation(QuadraticObjective objective, Region region, GapTest gap) : IProver
{
    /// <summary>A dense factorisation of more variables takes seconds.</summary>
    public const int MaxVariables = 3000;

    /// <summary>Later passes lower the bound by less than the proof's margin.</summary>
    private const int MaxPasses = 300;

    /// <summary>Earlier multipliers need a margin so large that their bound says little.</summary>
    private const int PassesBeforeProof = 100;

    /// <summary>The relative change of the multipliers in a pass at which they have converged.</summary>
    private const double SmallChange = 1e-6;

    /// <summary>Building the couplings takes about this many values' work.</summary>
    private const double SetUpValues = 100;

    private const int FewLinks = 4;

    private Ascent? relaxed;
    private int passes;

    public bool IsFinished { get; private set; }

    /// <summary>The prices of many overlapping rows settle too slowly to be worth a wait.</summary>
    public Outlook Outlook =>
        region.Rows.Length > 0 && region.System.Linking.Length > FewLinks ? Outlook.None : Outlook.Fair;

    public bool HoldsOn(Region other) => true;

    public Finding Run(Candidate best, Budget budget)
    {
        if (relaxed is null && !budget.HasTimeFor(SetUpValues * objective.Rates.Value))
        {
            return new Finding(best);
        }

        relaxed ??= new Ascent(objective, region);
        bool converged = false;
        while (!converged && passes < MaxPasses && budget.Spend(relaxed.PassWork))
        {
            converged = relaxed.Ascend() < SmallChange;
            passes++;
        }

        bool isAtTop = converged || passes == MaxPasses;
        if (!isAtTop && passes < PassesBeforeProof)
        {
            return new Finding(best);
        }

        double? bound = relaxed.Prove(budget);
        IsFinished = isAtTop && bound is not null;
        return new Finding(best, gap.Safe(bound ?? double.PositiveInfinity));
    }

    private sealed class Ascent
    {
        /// <summary>
        /// The vectors' lengths below and from <see cref="ManyVariables"/>. Longer ones gain almost nothing.
        /// </summary>
        private const int LowRank = 8,
            HighRank = 16,
            ManyVariables = 300;

        /// <summary>
        /// The multipliers are raised by this share of their mean, and then by ever more, until a proof holds.
        /// </summary>
        private const double FirstMargin = 1e-4,
            MarginGrowth = 4,
            LastMargin = 10;

        /// <summary>Above this size each try is dear, so the first margin is one that nearly always suffices.</summary>
        private const int DearSize = 1200;

        private const double DearFirstMargin = 2e-3;

        /// <summary>The nominal nanoseconds of a pass, for each coupling and each variable.</summary>
        private const double CouplingWork = 5,
            VariableWork = 50;

        private readonly SparseRows couplings;
        private readonly double[] diagonal;
        private readonly double[] multipliers;
        private readonly double[] pull;
        private readonly Matrix vectors;
        private readonly double centreValue;
        private readonly VectorPenalty? penalty;

        /// <summary>The vectors of the variables that have just two values, which have unit length.</summary>
        private readonly bool[] isUnit;

        /// <summary>The diagonal with what the rows add to it.</summary>
        private readonly double[] fullDiagonal;

        public Ascent(QuadraticObjective objective, Region region)
        {
            Box box = region.Box;
            int n = objective.Dimension;
            double[] centre = [.. Enumerable.Range(0, n).Select(i => box[i].Middle)];
            double[] slopes = objective.Form.Gradient(centre);
            centreValue = objective.Value(centre);
            diagonal = new double[n + 1];
            (List<int> rows, List<int> columns, List<double> values) = ([], [], []);
            for (int i = 0; i < n; i++)
            {
                diagonal[i] = objective.Hessian.Diagonal[i] * box[i].Width * box[i].Width / 8;
                Add(i, n, slopes[i] * box[i].Width / 4);
                HessianRow row = objective.Hessian.Left(i);
                for (int k = 0; k < row.Count; k++)
                {
                    Add(i, row[k].Column, row[k].Value * box[i].Width * box[row[k].Column].Width / 8);
                }
            }

            couplings = SparseRows.FromEntries(n + 1, [.. rows], [.. columns], [.. values], mirror: true);
            multipliers = new double[n + 1];
            pull = new double[n < ManyVariables ? LowRank : HighRank];
            Xoshiro random = Seeds.Stream(0, "relaxation");
            vectors = Matrix.Build(n + 1, pull.Length, (_, _) => random.Uniform(-1, 1) / Math.Sqrt(pull.Length));
            fullDiagonal = [.. diagonal];
            isUnit = [.. Enumerable.Range(0, n).Select(i => region.IsWholeAt(i) && box[i].Width == 1), false];
            if (region.Rows.Length > 0)
            {
                vectors.Row(n).Clear();
                vectors[n, 0] = 1;
                double squares = values.Sum(value => value * value) + Vectors.Dot(diagonal, diagonal);
                penalty = new VectorPenalty(region, vectors, squares > 0 ? 2 * Math.Sqrt(2 * squares / n) : 1);
            }

            void Add(int row, int column, double value)
            {
                if (value != 0)
                {
                    rows.Add(row);
                    columns.Add(column);
                    values.Add(value);
                }
            }
        }

        public double PassWork =>
            (CouplingWork * couplings.Count) + (VariableWork * diagonal.Length) + (penalty?.PassWork ?? 0);

        /// <summary>
        /// Moves each vector to its best place in the unit ball, and returns the relative change in the multipliers.
        /// </summary>
        [MethodImpl(Hardware.Hot)]
        public double Ascend()
        {
            (double change, double total) = (0, double.Epsilon);
            penalty?.Review();
            for (int i = 0; i < diagonal.Length; i++)
            {
                double old = multipliers[i];
                double norm = SetMultiplier(i);
                (change, total) = (change + Math.Abs(multipliers[i] - old), total + Math.Abs(multipliers[i]));
                if (norm > 0 && !KeepsStill(i))
                {
                    penalty?.Count(i, -1);
                    vectors.Row(i).Clear();
                    Vectors.AddScaled(1 / (isUnit[i] ? norm : Math.Max(norm, -fullDiagonal[i])), pull, vectors.Row(i));
                    penalty?.Count(i, 1);
                }
            }

            return change / total;
        }

        /// <summary>
        /// Raises the multipliers until the matrix is proven definite, and returns the bound; null if time ran out.
        /// </summary>
        public double? Prove(Budget budget)
        {
            int size = diagonal.Length;
            Matrix? negated = null;
            penalty?.Freeze();
            for (int i = 0; i < size && penalty is not null; i++)
            {
                SetMultiplier(i);
            }

            (double mean, double constant) = (multipliers.Average(Math.Abs), centreValue);
            for (
                double margin = size > DearSize ? DearFirstMargin : FirstMargin;
                margin < LastMargin;
                margin *= MarginGrowth
            )
            {
                if (budget.IsInterrupted || !budget.HasTimeFor(Cholesky.Work(size)))
                {
                    return null;
                }

                if (negated is null)
                {
                    negated = NegatedCouplings();
                    constant += penalty?.SubtractFrom(negated) ?? 0;
                }

                double[] raised = [.. multipliers.Select(multiplier => multiplier + (margin * mean))];
                double[] pivots = [.. raised.Zip(fullDiagonal, (multiplier, entry) => multiplier - entry)];
                if (Cholesky.IsPositiveDefinite(negated, pivots, threads: 1))
                {
                    return constant + raised.Sum() + (Cholesky.NoiseFloor(size) * size * pivots.Sum());
                }
            }

            return double.PositiveInfinity;
        }

        /// <summary>Prices need a fixed direction for 1. All others can turn instead, so that loses nothing.</summary>
        private bool KeepsStill(int i) => penalty is not null && i == diagonal.Length - 1;

        /// <summary>
        /// Finds the pull on a vector and the multiplier that holds it, and returns the pull's length.
        /// </summary>
        [MethodImpl(Hardware.Hot)]
        private double SetMultiplier(int i)
        {
            Array.Clear(pull);
            ReadOnlySpan<int> columns = couplings.Columns(i);
            ReadOnlySpan<double> values = couplings.Values(i);
            for (int k = 0; k < columns.Length; k++)
            {
                Vectors.AddScaled(values[k], vectors.Row(columns[k]), pull);
            }

            fullDiagonal[i] = diagonal[i] + (penalty?.AddPull(i, pull) ?? 0);
            double norm = Math.Sqrt(Vectors.Dot(pull, pull));
            multipliers[i] =
                KeepsStill(i) ? Vectors.Dot(pull, vectors.Row(i)) + fullDiagonal[i]
                : isUnit[i] ? norm + fullDiagonal[i]
                : Math.Max(0, norm + fullDiagonal[i]);
            return norm;
        }

        private Matrix NegatedCouplings()
        {
            var negated = new Matrix(diagonal.Length, diagonal.Length);
            for (int i = 0; i < diagonal.Length; i++)
            {
                couplings.AddRow(i, -1, negated.Row(i));
            }

            return negated;
        }
    }
}
