using System.Numerics;
using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// Keeps a segment tree over each dimension's sorted items, so that a slice or a move costs O(D log n).
/// Nodes are recomputed from their children, never adjusted, so nothing drifts.
/// </summary>
internal sealed class FlidCursor : Cursor
{
    /// <summary>Smaller probabilities count as 0, which keeps slow subnormal numbers out.</summary>
    public const double Negligible = 1e-100;

    private readonly FlidEnergy model;
    private readonly Run[][] trees;
    private readonly int leaves;
    private readonly QuadraticSlice slice = new();

    public FlidCursor(FlidEnergy model, ReadOnlySpan<double> x)
        : base(x)
    {
        this.model = model;
        leaves = (int)BitOperations.RoundUpToPowerOf2((uint)x.Length);
        trees = new Run[model.Weights.Columns][];
        for (int d = 0; d < trees.Length; d++)
        {
            Run[] tree = trees[d] = new Run[2 * leaves];
            int[] items = model.ItemsByWeight[d];
            for (int rank = 0; rank < leaves; rank++)
            {
                tree[leaves + rank] =
                    rank < items.Length ? Run.Of(model.Weights[items[rank], d], x[items[rank]]) : Run.Empty;
            }

            for (int node = leaves - 1; node > 0; node--)
            {
                tree[node] = tree[2 * node].Then(tree[(2 * node) + 1]);
            }
        }
    }

    [MethodImpl(Hardware.Hot)]
    public override Slice SliceAt(int coordinate)
    {
        double slope = model.NetUtilities[coordinate];
        for (int d = 0; d < trees.Length; d++)
        {
            Run[] tree = trees[d];
            double noneHeavier = 1;
            Run lighter = Run.Empty;
            for (int node = Leaf(coordinate, d); node > 1 && noneHeavier > Negligible; node >>= 1)
            {
                if ((node & 1) == 1)
                {
                    noneHeavier *= tree[node - 1].NoneChosen;
                }
                else
                {
                    lighter = lighter.Then(tree[node + 1]);
                }
            }

            slope += noneHeavier * (model.Weights[coordinate, d] - lighter.ExpectedMax);
        }

        return slice.Set(Point[coordinate], slope, 0);
    }

    [MethodImpl(Hardware.Hot)]
    protected override void OnMove(int coordinate, double z)
    {
        for (int d = 0; d < trees.Length; d++)
        {
            Run[] tree = trees[d];
            int node = Leaf(coordinate, d);
            tree[node] = Run.Of(model.Weights[coordinate, d], z);
            for (node >>= 1; node > 0; node >>= 1)
            {
                tree[node] = tree[2 * node].Then(tree[(2 * node) + 1]);
            }
        }
    }

    private int Leaf(int item, int dimension) => leaves + model.Ranks[(item * trees.Length) + dimension];

    /// <summary>Consecutive items of one sorted dimension.</summary>
    private readonly record struct Run(double ExpectedMax, double NoneChosen)
    {
        public static Run Empty => new(0, 1);

        public static Run Of(double weight, double marginal) => new(weight * marginal, 1 - marginal);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Run Then(Run lighter)
        {
            double none = NoneChosen * lighter.NoneChosen;
            return new(ExpectedMax + (NoneChosen * lighter.ExpectedMax), none > Negligible ? none : 0);
        }
    }
}
