namespace BiGreedy;

/// <summary>
/// Revenue from advocates, after Soma and Yoshida (2017): Σ over arcs i → j, i ≠ j, of wᵢⱼ·(1 − q^xᵢ)·q^xⱼ with q = 1 − p.
/// xᵢ is the investment in person i. It is submodular, but not concave along coordinates.
/// </summary>
public sealed class AdvocateRevenue : Objective
{
    internal const double DefaultProbability = 0.1;
    internal const double DefaultBudget = 10;

    private readonly double logQ;

    /// <summary>Creates the objective.</summary>
    /// <param name="graph">Who influences whom. An undirected edge is an arc each way.</param>
    /// <param name="probability">p, the chance that one unit of investment makes an advocate.</param>
    /// <param name="budget">The most that one person can be given.</param>
    public AdvocateRevenue(Graph graph, double probability = DefaultProbability, double budget = DefaultBudget)
        : base(Box.Uniform(graph.NodeCount, 0, Require.NonNegative(budget, "budget")))
    {
        if (probability is not (> 0 and < 1))
        {
            throw new InvalidProblemException($"The probability is {probability}. Give a number between 0 and 1, both excluded.");
        }

        (Graph, Probability, logQ) = (graph, probability, Math.Log(1 - probability));
    }

    /// <summary>The social network.</summary>
    public Graph Graph { get; }

    /// <inheritdoc/>
    public override Submodularity Submodularity => Violation is null ? Submodularity.Submodular : Submodularity.Violated;

    /// <inheritdoc/>
    public override bool HasExactSlices => true;

    internal double Probability { get; }

    internal override Violation? Violation => Graph.NegativeEdge;

    internal override WorkRates Rates => new(Slice: 30, Move: 20 + (2.4 * Graph.MeanDegree), Value: Dimension * (20 + (2.4 * Graph.MeanDegree)));

    /// <inheritdoc/>
    public override double Value(ReadOnlySpan<double> x)
    {
        RequirePoint(x);
        double[] unmoved = Unmoved(x);
        double sum = 0;
        for (int i = 0; i < unmoved.Length; i++)
        {
            sum += x[i] == 0 ? 0 : (1 - unmoved[i]) * Graph.Outgoing.RowDot(i, unmoved);
        }

        return sum;
    }

    /// <inheritdoc/>
    public override Cursor CreateCursor(ReadOnlySpan<double> x) => new AdvocateCursor(this, x);

    // A slice is affine in q^z, hence monotone.
    internal override bool PeaksAtEnd(int coordinate) => true;

    // An undirected edge earns a + b − 2ab for the ends' chances a, b ≤ c of being advocates, and an arc earns a·(1 − b).
    internal override double Ceiling()
    {
        double chance = 1 - Math.Exp(logQ * Box.Upper[0]);
        return Graph.TotalWeight * (Graph.IsDirected ? chance : Math.Max(chance, 2 * chance * (1 - chance)));
    }

    internal override double RoundingError(Box box) => 64 * (8 + Math.Sqrt(Dimension)) * MachineEpsilon * Graph.TotalWeight;

    /// <summary>q^x: the chance that each person is not an advocate.</summary>
    private double[] Unmoved(ReadOnlySpan<double> x)
    {
        double[] unmoved = Hardware.Allocate<double>(x.Length);
        for (int i = 0; i < x.Length; i++)
        {
            unmoved[i] = Math.Exp(logQ * x[i]);
        }

        return unmoved;
    }

    /// <summary>Keeps ∂F/∂(q^xᵢ) current, so that a slice is O(1) and a move costs the node's arcs.</summary>
    private sealed class AdvocateCursor : Cursor
    {
        private readonly AdvocateRevenue model;
        private readonly double[] unmoved;
        private readonly double[] slopes;
        private readonly ExponentialSlice slice;

        public AdvocateCursor(AdvocateRevenue model, ReadOnlySpan<double> x)
            : base(x)
        {
            this.model = model;
            unmoved = model.Unmoved(x);
            slopes = Hardware.Allocate<double>(x.Length);
            slice = new ExponentialSlice(model.logQ);
            Graph graph = model.Graph;
            bool isCorner = !x.ContainsAnyExcept(x[0]);
            for (int i = 0; i < slopes.Length; i++)
            {
                double outgoing = Exposure(graph.Outgoing, i);
                slopes[i] = graph.Incoming.RowSum(i) - outgoing - (graph.IsDirected ? Exposure(graph.Incoming, i) : outgoing);
            }

            double Exposure(SparseRows arcs, int node) => isCorner ? unmoved[0] * arcs.RowSum(node) : arcs.RowDot(node, unmoved);
        }

        public override Slice SliceAt(int coordinate) => slice.Set(slopes[coordinate]);

        internal override void Prefetch(Upcoming upcoming)
        {
            model.Graph.Prefetch<double>(upcoming, slopes);
            Hardware.Prefetch(in Point[upcoming.Soon]);
            Hardware.Prefetch(in unmoved[upcoming.Soon]);
        }

        protected override void OnMove(int coordinate, double z)
        {
            double next = Math.Exp(model.logQ * z);
            double change = unmoved[coordinate] - next;
            unmoved[coordinate] = next;
            model.Graph.Outgoing.AddRow(coordinate, model.Graph.IsDirected ? change : 2 * change, slopes);
            if (model.Graph.IsDirected)
            {
                model.Graph.Incoming.AddRow(coordinate, change, slopes);
            }
        }
    }

    /// <summary>factor · q^z.</summary>
    private sealed class ExponentialSlice(double logQ) : Slice
    {
        private double factor;

        internal override SliceShape Shape => SliceShape.Convex;

        public ExponentialSlice Set(double value)
        {
            factor = value;
            return this;
        }

        public override double Value(double z) => z == 0 ? factor : factor * Math.Exp(logQ * z);

        public override double Derivative(double z) => logQ * Value(z);

        public override double Peak(double lower, double upper) => factor < 0 ? upper : lower;
    }
}
