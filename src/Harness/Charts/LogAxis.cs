using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace BiGreedy.Harness;

/// <summary>
/// An axis whose coordinates are logarithms to base 10, with a few labels that are all written alike.
/// </summary>
internal static class LogAxis
{
    /// <summary>More would touch each other along a chart's width.</summary>
    private const int MostLabels = 6;

    /// <summary>In decades. Values that are nearly equal still get an axis with several round numbers on it.</summary>
    private const double LeastSpan = 0.6;

    private const double MarginShare = 0.05;

    /// <summary>Between these powers of ten, plain digits are short enough.</summary>
    private const int LowestPlainPower = -4,
        HighestPlainPower = 4;

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /// <summary>The leading digits that may get a label, from the finest choice down.</summary>
    private static readonly double[][] Choices =
    [
        [1, 2, 3, 5, 7],
        [1, 2, 5],
        [1, 3],
        [1],
    ];

    /// <summary>Labels the axis, and returns limits for it.</summary>
    public static (double Low, double High) Fit(IAxis axis, IEnumerable<double> logarithms, bool isPercent = false)
    {
        double[] values = [.. logarithms.DefaultIfEmpty(0)];
        double span = values.Max() - values.Min();
        double margin = Math.Max(MarginShare * span, (LeastSpan - span) / 2);
        (double low, double high) = (values.Min() - margin, values.Max() + margin);
        List<Tick> labelled = Labels(low, high, isPercent);
        bool hasRoomForDigits = high - low <= MostLabels;
        IEnumerable<Tick> minor = Marks(low, high, hasRoomForDigits ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1])
            .Select(mark => new Tick(mark.Position, "", isMajor: false));
        axis.TickGenerator = new NumericManual([.. labelled, .. minor]);
        return (low, high);
    }

    public static List<Tick> Labels(double low, double high, bool isPercent = false)
    {
        List<Mark> marks = Choices
            .Select(digits => Marks(low, high, digits))
            .FirstOrDefault(choice => choice.Count <= MostLabels)
            ?? Marks(low, high, [1]);
        int every = (marks.Count + MostLabels - 1) / MostLabels;
        marks =
        [
            .. marks.Where(mark => mark.Power % every == 0).Select(mark => mark with { Shift = isPercent ? 2 : 0 }),
        ];
        bool isPlain = marks.TrueForAll(mark =>
            mark.Power + mark.Shift is >= LowestPlainPower and <= HighestPlainPower
        );
        return marks.ConvertAll(mark => new Tick(
            mark.Position,
            (isPlain ? mark.Plain : mark.AsPower) + (isPercent ? "%" : "")
        ));
    }

    private static List<Mark> Marks(double low, double high, double[] digits) =>
        [
            .. from power in Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
            from digit in digits
            let mark = new Mark(digit, power)
            where mark.Position >= low && mark.Position <= high
            select mark,
        ];

    /// <summary>A round number. Its label shows it with the point moved by the shift.</summary>
    private sealed record Mark(double Digit, int Power, int Shift = 0)
    {
        public double Position => Power + Math.Log10(Digit);

        public string Plain =>
            (Digit * Math.Pow(10, Power + Shift)).ToString("#,0.#####", CultureInfo.InvariantCulture);

        public string AsPower =>
            (Digit == 1 ? "10" : InvariantText.Invariant($"{Digit}×10"))
            + (Power + Shift < 0 ? "⁻" : "")
            + string.Concat($"{Math.Abs(Power + Shift)}".Select(digit => Superscripts[digit - '0']));
    }
}
