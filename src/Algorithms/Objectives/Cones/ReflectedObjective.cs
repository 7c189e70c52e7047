namespace BiGreedy;

/// <summary>An objective with some coordinates negated, on the objective's own cursors.</summary>
internal sealed class ReflectedObjective(Objective inner, bool[] flips) : Objective(Reflect(inner.Box, flips))
{
    public override Submodularity Submodularity => inner.Submodularity;

    public override bool HasExactSlices => inner.HasExactSlices;

    internal override bool HasIntegerOptimum => inner.HasIntegerOptimum;

    internal override double Offset => inner.Offset;

    internal override WorkRates Rates => inner.Rates;

    public Objective Original => inner;

    /// <summary>The objective in the orthant where it is submodular.</summary>
    public static Objective InItsOrthant(Objective objective, out bool[]? flips)
    {
        flips = objective.Flips;
        return flips is null ? objective : new ReflectedObjective(objective, flips);
    }

    /// <summary>Negates the flipped coordinates. Subtracting from zero avoids a negative zero.</summary>
    public static double[] Reflect(ReadOnlySpan<double> x, bool[]? flips)
    {
        double[] reflected = x.ToArray();
        for (int i = 0; flips is not null && i < flips.Length; i++)
        {
            reflected[i] = flips[i] ? 0 - x[i] : x[i];
        }

        return reflected;
    }

    public override double Value(ReadOnlySpan<double> x) => inner.Value(Reflect(x, flips));

    public override Cursor CreateCursor(ReadOnlySpan<double> x) => new ReflectedCursor(inner.CreateCursor(Reflect(x, flips)), flips, x);

    internal override bool PeaksAtEnd(int coordinate) => inner.PeaksAtEnd(coordinate);

    internal override double Ceiling() => inner.Ceiling();

    internal override double RoundingError(Box box) => inner.RoundingError(Reflect(box, flips));

    private static Box Reflect(Box box, bool[] flips)
    {
        double[] a = Reflect(box.Lower, flips);
        double[] b = Reflect(box.Upper, flips);
        return new Box([.. a.Zip(b, Math.Min)], [.. a.Zip(b, Math.Max)]);
    }

    private sealed class ReflectedCursor(Cursor cursor, bool[] flips, ReadOnlySpan<double> x) : Cursor(x)
    {
        private readonly ReflectedSlice slice = new();

        public override Slice SliceAt(int coordinate) => flips[coordinate] ? slice.Of(cursor.SliceAt(coordinate)) : cursor.SliceAt(coordinate);

        protected override void OnMove(int coordinate, double z) => cursor.Move(coordinate, flips[coordinate] ? -z : z);
    }

    private sealed class ReflectedSlice : Slice
    {
        private Slice source = new QuadraticSlice();

        internal override SliceShape Shape => source.Shape;

        public ReflectedSlice Of(Slice slice)
        {
            source = slice;
            return this;
        }

        public override double Value(double z) => source.Value(-z);

        public override double Derivative(double z) => -source.Derivative(-z);

        public override double Peak(double lower, double upper) => -source.Peak(-upper, -lower);

        internal override double Ceiling(double lower, double upper) => source.Ceiling(-upper, -lower);
    }
}
