using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// The basic semidefinite bound of a quadratic, which for a cut is Goemans and Williamson's. It needs no submodularity.
/// On [−1, 1]ⁿ and with s₀ = 1, F is a constant plus sᵀCs, which is at most Σ dᵢ whenever d ≥ 0 and diag(d) − C is positive
/// semidefinite. Coordinate ascent on low-rank vectors proposes d, and a Cholesky factorisation proves it.
/// </summary>
internal sealed class DiagonalRelaxation(QuadraticObjective objective, GapTest gap) : IProver
{
    public const int MaxVariables = 3000;
    private const int MaxPasses = 300;
    private const int PassesBeforeProof = 100;

    private Relaxed? relaxed;
    private int passes;

    public bool IsFinished { get; private set; }

    public Outlook Outlook => Outlook.Fair;

    public Finding Run(Candidate best, Budget budget)
    {
        relaxed ??= new Relaxed(objective);
        bool converged = false;
        while (!converged && passes < MaxPasses && budget.Spend(relaxed.PassWork))
        {
            converged = relaxed.Ascend() < 1e-6;
            passes++;
        }

        IsFinished = converged || passes == MaxPasses;
        bool isWorthProving = !budget.IsInterrupted && (IsFinished || passes >= PassesBeforeProof);
        return new Finding(best, isWorthProving ? gap.Safe(relaxed.Prove(budget)) : double.PositiveInfinity);
    }

    private sealed class Relaxed
    {
        private readonly SparseRows couplings;
        private readonly double[] diagonal;
        private readonly double[] multipliers;
        private readonly double[] pull;
        private readonly Matrix vectors;
        private readonly double centreValue;

        public Relaxed(QuadraticObjective objective)
        {
            int n = objective.Dimension;
            Box box = objective.Box;
            double[] centre = [.. Enumerable.Range(0, n).Select(i => box[i].Middle)];
            double[] slopes = objective.Gradient(centre);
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
            pull = new double[n < 300 ? 8 : 16];
            Xoshiro random = Seeds.Stream(0, "relaxation");
            vectors = Matrix.Build(n + 1, pull.Length, (_, _) => random.Uniform(-1, 1) / Math.Sqrt(pull.Length));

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

        public double PassWork => (5.0 * couplings.Count) + (50.0 * diagonal.Length);

        /// <summary>Moves each vector to its best place in the unit ball, and returns the relative change in the multipliers.</summary>
        [MethodImpl(Hardware.Hot)]
        public double Ascend()
        {
            (double change, double total) = (0, double.Epsilon);
            for (int i = 0; i < diagonal.Length; i++)
            {
                Array.Clear(pull);
                ReadOnlySpan<int> columns = couplings.Columns(i);
                ReadOnlySpan<double> values = couplings.Values(i);
                for (int k = 0; k < columns.Length; k++)
                {
                    Vectors.AddScaled(values[k], vectors.Row(columns[k]), pull);
                }

                double norm = Math.Sqrt(Vectors.Dot(pull, pull));
                double multiplier = Math.Max(0, norm + diagonal[i]);
                (change, total, multipliers[i]) = (change + Math.Abs(multiplier - multipliers[i]), total + multiplier, multiplier);
                if (norm > 0)
                {
                    vectors.Row(i).Clear();
                    Vectors.AddScaled(1 / Math.Max(norm, -diagonal[i]), pull, vectors.Row(i));
                }
            }

            return change / total;
        }

        /// <summary>Raises the multipliers until the matrix is proven definite, and returns the bound that follows.</summary>
        public double Prove(Budget budget)
        {
            int size = diagonal.Length;
            var negated = new Matrix(size, size);
            for (int i = 0; i < size; i++)
            {
                couplings.AddRow(i, -1, negated.Row(i));
            }

            double mean = multipliers.Average();

            // Where each try is dear, start from a margin that nearly always suffices.
            for (double margin = size > 1200 ? 2e-3 : 1e-4; margin < 10 && !budget.IsInterrupted; margin *= 4)
            {
                double[] raised = [.. multipliers.Select(multiplier => multiplier + (margin * mean))];
                double[] pivots = [.. raised.Zip(diagonal, (multiplier, entry) => multiplier - entry)];
                if (Cholesky.IsPositiveDefinite(negated, pivots, threads: 1))
                {
                    return centreValue + raised.Sum() + (Cholesky.NoiseFloor(size) * size * pivots.Sum());
                }
            }

            return double.PositiveInfinity;
        }
    }
}
