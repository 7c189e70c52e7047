using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>Keeps each dimension's expected maximum, so that a slice or a move costs O(D log n).</summary>
internal sealed class FlidCursor : Cursor
{
    private readonly FlidEnergy model;
    private readonly ExpectedMaximum[] maxima;
    private readonly QuadraticSlice slice = new();

    public FlidCursor(FlidEnergy model, ReadOnlySpan<double> x)
        : base(x)
    {
        this.model = model;
        maxima =
        [
            .. model.ItemsByWeight.Select(
                (items, d) =>
                    new ExpectedMaximum(items.Length, rank => (model.Weights[items[rank], d], Point[items[rank]]))
            ),
        ];
    }

    [MethodImpl(Hardware.Hot)]
    public override Slice SliceAt(int coordinate)
    {
        double slope = model.NetUtilities[coordinate];
        for (int d = 0; d < maxima.Length; d++)
        {
            slope += maxima[d].Slope(model.Ranks[(coordinate * maxima.Length) + d], model.Weights[coordinate, d]);
        }

        return slice.Set(Point[coordinate], slope, 0);
    }

    [MethodImpl(Hardware.Hot)]
    protected override void OnMove(int coordinate, double z)
    {
        for (int d = 0; d < maxima.Length; d++)
        {
            maxima[d].Set(model.Ranks[(coordinate * maxima.Length) + d], model.Weights[coordinate, d], z);
        }
    }
}
