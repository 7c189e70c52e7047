namespace BiGreedy.Tests;

/// <summary>
/// An objective as a user would write it, with a cursor and nothing internal: factor·F(x/unit) + constant.
/// </summary>
internal sealed class UsersCopy(Objective inner, double factor = 1, double unit = 1, double constant = 0)
    : Objective(new Box(Scaled(inner.Box.Lower, unit), Scaled(inner.Box.Upper, unit)))
{
    public Action OnSlice { get; init; }

    public bool ClaimsExactSlices { get; init; } = true;

    public override Submodularity Submodularity => inner.Submodularity;

    public override bool HasExactSlices => ClaimsExactSlices;

    public override double Value(ReadOnlySpan<double> x) => (factor * inner.Value(Scaled(x, 1 / unit))) + constant;

    public override Cursor CreateCursor(ReadOnlySpan<double> x) =>
        new CopyCursor(this, inner.CreateCursor(Scaled(x, 1 / unit)), factor, unit, x);

    private static double[] Scaled(ReadOnlySpan<double> x, double scale) => [.. x.ToArray().Select(z => z * scale)];

    private sealed class CopyCursor(
        UsersCopy objective,
        Cursor cursor,
        double factor,
        double unit,
        ReadOnlySpan<double> x
    ) : Cursor(x)
    {
        public override Slice SliceAt(int coordinate)
        {
            objective.OnSlice?.Invoke();
            return new CopySlice(cursor.SliceAt(coordinate), factor, unit);
        }

        protected override void OnMove(int coordinate, double z) => cursor.Move(coordinate, z / unit);
    }

    private sealed class CopySlice(Slice slice, double factor, double unit) : Slice
    {
        public override double Value(double z) => factor * slice.Value(z / unit);

        public override double Derivative(double z) => factor * slice.Derivative(z / unit) / unit;

        public override double Peak(double lower, double upper) => unit * slice.Peak(lower / unit, upper / unit);
    }
}
