namespace BiGreedy;

/// <summary>Where a <see cref="CliqueRelaxation"/> stopped, for one of a smaller part to start from.</summary>
/// <param name="Columns">Those of its <see cref="SpinVectors"/>, at length 1.</param>
/// <param name="Cliques">The inequalities with a price.</param>
internal sealed record CliqueStart(Matrix Columns, PricedClique[] Cliques)
{
    public long Bytes => sizeof(double) * (Columns.Data.LongLength + (2 * Cliques.Length));

    /// <summary>The same with longer vectors, as far as the spins can use them.</summary>
    public CliqueStart Lengthened()
    {
        (int rank, int added) = (Columns.Rows - 1, SmallProduct.Alignment);
        return rank >= Columns.Columns
            ? this
            : this with
            {
                Columns = Matrix.Build(Columns.Rows + added, Columns.Columns, (k, i) => k < rank ? Columns[k, i]
                    : k == rank + added ? Columns[rank, i]
                    : 0),
            };
    }
}

/// <summary>
/// The semidefinite relaxation of max sᵀCs on [−1, 1]ⁿ, tightened by the inequalities of <see cref="Clique"/>s. The
/// last spin is 1, which gives the form its linear terms. Each spin becomes a short vector, and the products of spins
/// become the vectors' inner products, the moments. A spin with a negative diagonal entry may peak inside, so its
/// vector may be shorter than 1.
/// </summary>
/// <remarks>
/// The vectors climb an augmented Lagrangian, which needs no eigenvalues. Nothing rests on how far they get: any prices
/// give a bound, once a Cholesky factorisation has proven their dual definite. The tuning numbers gave the least work
/// on a mix of cuts and of quadratics with and without an optimum inside.
/// </remarks>
internal sealed class CliqueRelaxation
{
    /// <summary>
    /// The vectors take so many steps before the prices move. With fewer, the duals stay far from definite.
    /// </summary>
    private const int StepsPerRound = 16;

    /// <summary>The springs' stiffness. More moves the prices faster, but makes the climb harder.</summary>
    private const double Stiffness = 0.3;

    /// <summary>The relaxation's own rank is about one for so many spins.</summary>
    private const int SpinsPerRank = 3;

    /// <summary>
    /// For each spin in a round: the triangles that are added, the larger cliques that are tried, and those added.
    /// </summary>
    private const int TrianglesPerSpin = 5,
        TriesPerSpin = 5,
        LargerPerSpin = 3;

    /// <summary>A triangle, or a larger clique, that is broken by less is not worth its time.</summary>
    private const double LeastTriangleBreach = 0.002,
        LeastBreach = 0.04;

    /// <summary>Larger cliques are sought once no triangle is broken by this much.</summary>
    private const double LargeBreach = 0.4;

    /// <summary>Noise on a start's columns, without which they could never leave the space that they span.</summary>
    private const double Jitter = 0.03;

    /// <summary>
    /// The share of its springs that a spin feels in a typical direction, and the least that any spin feels.
    /// </summary>
    private const double FeltShare = 0.4,
        LeastFelt = 0.05;

    /// <summary>
    /// The nominal nanoseconds of an evaluation, for each entry of the form and each pair of a clique.
    /// </summary>
    private const double EntryWork = 0.6,
        PairWork = 1.2;

    /// <summary>C without its diagonal, and the same plus what the cliques charge.</summary>
    private readonly Matrix cost,
        form;
    private readonly Matrix pulls;
    private readonly double[] diagonal;
    private readonly int spins;
    private readonly Xoshiro random;
    private readonly SpinVectors vectors;
    private readonly CliquePool pool;
    private readonly CliqueSearch search;
    private readonly LimitedMemoryAscent ascent;
    private readonly MeanDual dual;

    /// <summary>
    /// The root of how stiffly each spin is held. As its column's length, it makes all alike to the climb.
    /// </summary>
    private readonly double[] lengths;

    /// <summary>Copies a padded matrix whose rows have a length of about 1.</summary>
    public CliqueRelaxation(Matrix matrix, int spins, CliqueStart? start, Xoshiro random, Scratch scratch)
    {
        (int size, int rank) = (matrix.Rows, start?.Columns.Rows - 1 ?? SmallProduct.Pad(1 + (spins / SpinsPerRank)));
        (this.spins, this.random, diagonal, lengths) = (spins, random, new double[size], new double[size]);
        (cost, form, Moments, pulls) = (
            scratch.Matrix(size, size),
            scratch.Matrix(size, size),
            scratch.Matrix(size, size),
            scratch.Matrix(rank, size)
        );
        (vectors, pool, dual) = (
            new SpinVectors(rank, size, scratch),
            new CliquePool(size),
            new MeanDual(spins, scratch)
        );
        (search, ascent) = (
            new CliqueSearch(Moments, spins, pool),
            new LimitedMemoryAscent(vectors.Columns.Entries.Length, scratch)
        );
        matrix.Entries.CopyTo(cost.Entries);
        for (int i = 0; i < spins; i++)
        {
            (diagonal[i], cost[i, i]) = (matrix[i, i], 0);
            for (int k = 0; k < rank + (diagonal[i] < 0 ? 1 : 0); k++)
            {
                vectors.Columns[k, i] = start is null
                    ? random.Uniform(-1, 1)
                    : start.Columns[k, i] + random.Uniform(-Jitter, Jitter);
            }
        }

        foreach ((Clique clique, double price) in start?.Cliques ?? [])
        {
            pool.Add(clique, price);
        }
    }

    /// <summary>The products of spins. The last spin's row is the relaxation's own point.</summary>
    public Matrix Moments { get; }

    /// <summary>
    /// The bound that the last prices would give if the vectors were at their top. It proves nothing.
    /// </summary>
    public double Estimate { get; private set; }

    /// <summary>The same for the mean of the last few prices, from which proofs start.</summary>
    public double MeanEstimate => dual.Constant;

    public double ProofWork => dual.ProofWork;

    public double RoundWork => StepsPerRound * EvaluationWork;

    private double EvaluationWork =>
        (1.5 * SmallProduct.TermWork * pulls.Entries.Length * cost.Rows)
        + (EntryWork * cost.Entries.Length)
        + (PairWork * pool.PairCount)
        + ascent.StepWork;

    /// <summary>Adds the inequalities that the last moments break most, and returns the work done.</summary>
    public double AddBrokenCliques()
    {
        int tries =
            search.AddTriangles(TrianglesPerSpin * spins, LeastTriangleBreach) < LargeBreach ? TriesPerSpin * spins : 0;
        search.AddLarger(tries, LargerPerSpin * spins, LeastBreach, random);
        return search.TriangleWork + (tries * search.GrowthWork);
    }

    /// <summary>Lets the vectors climb, moves the prices, and returns the work done.</summary>
    public double Improve()
    {
        MeasureStiffness();
        vectors.Stretch(lengths);
        double work = EvaluationWork * ascent.Climb(Evaluate, vectors.Columns.Entries, StepsPerRound);
        Moments.MirrorLower();
        pool.Reprice();

        // Up to a spin's own concavity its multiplier costs the bound nothing, and from there on its square is 1 at
        // worst.
        double[] multipliers =
        [
            .. vectors.Tensions.Zip(diagonal, (tension, entry) => Math.Max(tension, Math.Max(0, -entry))),
        ];
        Estimate = pool.Constant + multipliers.Sum() + diagonal.Sum();
        dual.Add(Estimate, multipliers, form, terms: pool.Constant + multipliers.Sum() + spins);
        return work;
    }

    /// <summary>A bound that is a margin above the mean estimate; null if that is too little.</summary>
    public double? TryProve(double margin) => dual.TryProve(margin, lengths);

    /// <summary>The matrix Z of such a proof. The form is below the bound by at least sᵀZs.</summary>
    public Matrix Dual(double margin) => dual.Raised(margin, lengths);

    /// <summary>The vectors and prices, with the prices times a unit.</summary>
    public CliqueStart Save(double unit)
    {
        vectors.Stretch(Array.ConvertAll(lengths, _ => 1.0));
        return new(
            Matrix.Build(vectors.Columns.Rows, spins, (k, i) => vectors.Columns[k, i]),
            Array.ConvertAll(pool.Priced, priced => priced with { Price = unit * priced.Price })
        );
    }

    private void MeasureStiffness()
    {
        for (int i = 0; i < spins; i++)
        {
            double ownSize = Math.Sqrt(Vectors.Dot(cost.Row(i), cost.Row(i)) + (diagonal[i] * diagonal[i]));
            lengths[i] = Math.Max(Math.Abs(vectors.Tensions[i]), ownSize) + LeastFelt;
        }

        pool.AddStiffness(FeltShare * Stiffness, lengths);
        double mean = lengths.Sum() / spins;
        for (int i = 0; i < spins; i++)
        {
            lengths[i] = Math.Sqrt(lengths[i] / mean);
        }
    }

    /// <summary>The augmented Lagrangian, less a constant.</summary>
    private double Evaluate(ReadOnlySpan<double> columns, Span<double> gradient)
    {
        vectors.Load(columns);
        SmallProduct.LowerOfTransposed(vectors.Loaded, vectors.Loaded, Moments);
        double value = 0;
        for (int i = 0; i < spins; i++)
        {
            value += (2 * Vectors.Dot(cost.Row(i)[..i], Moments.Row(i))) + (diagonal[i] * Moments[i, i]);
        }

        cost.Entries.CopyTo(form.Entries);
        value -= pool.Charge(Moments, Stiffness, form);
        form.MirrorLower();
        SmallProduct.Multiply(vectors.Loaded, form, pulls);
        vectors.FindGradient(columns, pulls, diagonal, gradient);
        return value;
    }
}
