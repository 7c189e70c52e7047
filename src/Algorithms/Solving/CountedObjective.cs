using System.Diagnostics;

namespace BiGreedy;

/// <summary>
/// The user's objective, for one solve that cannot trust its slices' peaks. It counts the queries, and checks the
/// clock before each, since the user's function may be slow.
/// </summary>
internal sealed class CountedObjective(Objective inner, Region region, bool isShared, long deadline)
    : Objective(inner.Box),
        IHasPartials
{
    private readonly bool hasOwnCursor = HasOwnCursor(inner);
    private readonly Lock gate = new();
    private long queries;

    public long Queries => queries;

    /// <summary>Under a time limit, the best feasible point that was ever queried.</summary>
    public Candidate? Best { get; private set; }

    public override Submodularity Submodularity => inner.Submodularity;

    public override double? Lipschitz => inner.Lipschitz;

    /// <summary>A claim of exact slices means nothing without a cursor to give them.</summary>
    public static bool IsNeededFor(Objective objective) =>
        objective is not IMeasured && !(objective.HasExactSlices && HasOwnCursor(objective));

    public override double Value(ReadOnlySpan<double> x)
    {
        Count();
        double value = UserValue.Checked(inner.Value(x), x);
        if (deadline != Budget.NoDeadline && !(value <= Best?.Value) && region.Contains(x))
        {
            lock (gate)
            {
                Best = new Candidate(x.ToArray(), value).Or(Best);
            }
        }

        return value;
    }

    public override Cursor CreateCursor(ReadOnlySpan<double> x) =>
        hasOwnCursor ? new CountedCursor(this, inner.CreateCursor(x)) : base.CreateCursor(x);

    public double? Partial(ReadOnlySpan<double> x, int coordinate)
    {
        double? slope = (inner as IHasPartials)?.Partial(x, coordinate);
        if (slope is not null)
        {
            Count();
        }

        return slope;
    }

    /// <summary>A black box, which gives partial derivatives, never has one, and need not be asked.</summary>
    private static bool HasOwnCursor(Objective objective) =>
        objective is not IHasPartials && objective.CreateCursor(objective.Box.NearestToZero()) is not QueryCursor;

    private void Count()
    {
        if (Best is not null && !hasOwnCursor && Stopwatch.GetTimestamp() >= deadline)
        {
            throw new OutOfTimeException();
        }

        _ = isShared ? Interlocked.Increment(ref queries) : ++queries;
    }

    /// <summary>Takes values and slopes from the user's cursor, but finds peaks by itself.</summary>
    private sealed class CountedCursor(CountedObjective objective, Cursor own) : Cursor(own.Point)
    {
        private readonly CountedSlice slice = new(objective, own);

        public override Slice SliceAt(int coordinate) => slice.Of(own.SliceAt(coordinate));

        protected override void OnMove(int coordinate, double z) => own.Move(coordinate, z);
    }

    private sealed class CountedSlice(CountedObjective objective, Cursor cursor) : QuerySlice
    {
        private Slice source = new QuadraticSlice();

        public CountedSlice Of(Slice slice)
        {
            source = slice;
            return this;
        }

        public override double Value(double z)
        {
            objective.Count();
            return UserValue.Checked(source.Value(z), cursor.Point);
        }

        public override double Derivative(double z)
        {
            objective.Count();
            return source.Derivative(z);
        }
    }
}

/// <summary>Unwinds a solve from inside a slice, when the user's function may not be called again.</summary>
internal sealed class OutOfTimeException : Exception;
