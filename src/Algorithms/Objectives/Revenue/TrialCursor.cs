namespace BiGreedy;

/// <summary>Keeps each person's exposure Σₜ wₛₜ·xₜ current, so that a slice or a move costs the node's arcs.</summary>
internal sealed class TrialCursor : Cursor
{
    // A square root magnifies what a subtraction leaves behind, so an exposure is summed afresh once it has nearly cancelled.
    private const double Cancellation = 1e-3;

    private readonly TrialRevenue model;
    private readonly Person[] people;
    private readonly TrialSlice slice;

    public TrialCursor(TrialRevenue model, ReadOnlySpan<double> x)
        : base(x)
    {
        this.model = model;
        slice = new TrialSlice(model.Alpha);
        people = Hardware.Allocate<Person>(x.Length);
        for (int s = 0; s < x.Length; s++)
        {
            people[s] = Summed(s, x[s] == 0, -1);
        }
    }

    public override Slice SliceAt(int coordinate)
    {
        ReadOnlySpan<int> followers = model.Graph.Incoming.Columns(coordinate);
        ReadOnlySpan<double> weights = model.Graph.Incoming.Values(coordinate);
        slice.Reset(followers.Length, model.OwnSlope(coordinate), people[coordinate].Exposure);
        for (int k = 0; k < followers.Length; k++)
        {
            if (people[followers[k]].Buys && weights[k] > 0)
            {
                slice.AddBuyer(weights[k], Without(followers[k], coordinate, weights[k]).Exposure);
            }
        }

        return slice;
    }

    internal override void Prefetch(Upcoming upcoming)
    {
        model.Graph.Prefetch<Person>(upcoming, people);
        Hardware.Prefetch(in Point[upcoming.Soon]);
        Hardware.Prefetch(in model.Graph.LoopWeights[upcoming.Soon]);
    }

    protected override void OnMove(int coordinate, double z)
    {
        ReadOnlySpan<int> followers = model.Graph.Incoming.Columns(coordinate);
        ReadOnlySpan<double> weights = model.Graph.Incoming.Values(coordinate);
        people[coordinate] = people[coordinate] with { Buys = z == 0 };
        for (int k = 0; k < followers.Length; k++)
        {
            Person rest = Without(followers[k], coordinate, weights[k]);
            double exposure = rest.Exposure + (weights[k] * z);
            people[followers[k]] = new Person(exposure, Math.Max(rest.Highest, (float)exposure), rest.Buys);
        }
    }

    private Person Without(int person, int source, double weight)
    {
        Person rest = people[person] with { Exposure = people[person].Exposure - (weight * Point[source]) };
        return Point[source] == 0 || rest.Exposure > Cancellation * rest.Highest ? rest : Summed(person, rest.Buys, source);
    }

    private Person Summed(int person, bool buys, int skipped)
    {
        ReadOnlySpan<int> sources = model.Graph.Outgoing.Columns(person);
        ReadOnlySpan<double> weights = model.Graph.Outgoing.Values(person);
        double exposure = 0;
        for (int k = 0; k < sources.Length; k++)
        {
            exposure += sources[k] == skipped ? 0 : weights[k] * Point[sources[k]];
        }

        return new Person(exposure, (float)exposure, buys);
    }

    /// <summary>All that a neighbour needs, in one cache line. Highest is the largest exposure since it was last summed afresh.</summary>
    private readonly record struct Person(double Exposure, float Highest, bool Buys);
}
