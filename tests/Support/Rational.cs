using System.Numerics;

namespace BiGreedy.Tests;

/// <summary>An exact fraction. Every double is one, so truth that is worked out in these has no rounding.</summary>
internal readonly record struct Rational : IComparable<Rational>
{
    /// <summary>An exponential is worked out to this many bits after the point.</summary>
    private const int ExpBits = 400;

    private readonly BigInteger top;
    private readonly BigInteger bottom;

    private Rational(BigInteger top, BigInteger bottom)
    {
        BigInteger common = BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        (this.top, this.bottom) = (top / common, bottom / common);
    }

    public int Sign => top.Sign;

    public static implicit operator Rational(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        var digits = new BigInteger(Math.ScaleB(value, -exponent));
        return exponent >= 0 ? new(digits << exponent, 1) : new(digits, BigInteger.One << -exponent);
    }

    public static Rational operator +(Rational a, Rational b) =>
        new((a.top * b.bottom) + (b.top * a.bottom), a.bottom * b.bottom);

    public static Rational operator -(Rational a, Rational b) =>
        new((a.top * b.bottom) - (b.top * a.bottom), a.bottom * b.bottom);

    public static Rational operator *(Rational a, Rational b) => new(a.top * b.top, a.bottom * b.bottom);

    public static Rational operator /(Rational a, Rational b) => new(a.top * b.bottom, a.bottom * b.top);

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    public static Rational Sum(IEnumerable<Rational> terms) => terms.Aggregate((Rational)0, (sum, term) => sum + term);

    public static Rational Dot(IEnumerable<double> a, IEnumerable<Rational> b) =>
        Sum(a.Zip(b, (first, second) => first * second));

    /// <summary>
    /// Gauss-Jordan elimination in place, on rows that may go on to a right side. Returns the determinant.
    /// </summary>
    public static Rational Eliminate(Rational[][] rows)
    {
        Rational determinant = 1;
        for (int k = 0; k < rows.Length; k++)
        {
            int found = Array.FindIndex(rows, k, row => row[k].Sign != 0);
            if (found < 0)
            {
                return 0;
            }

            (rows[k], rows[found]) = (rows[found], rows[k]);
            Rational pivot = rows[k][k];
            determinant *= found == k ? pivot : 0 - pivot;
            rows[k] = [.. rows[k].Select(entry => entry / pivot)];
            for (int i = 0; i < rows.Length; i++)
            {
                Rational factor = i == k ? 0 : rows[i][k];
                rows[i] =
                    factor.Sign == 0 ? rows[i] : [.. rows[i].Zip(rows[k], (entry, own) => entry - (factor * own))];
            }
        }

        return determinant;
    }

    public int CompareTo(Rational other) => (top * other.bottom).CompareTo(other.top * bottom);

    public double ToDouble()
    {
        int shift = 64 + (int)(bottom.GetBitLength() - top.GetBitLength());
        return Math.ScaleB((double)((top << Math.Max(0, shift)) / (bottom << Math.Max(0, -shift))), -shift);
    }

    public double Log() => Sign > 0 ? BigInteger.Log(top) - BigInteger.Log(bottom) : double.NegativeInfinity;

    /// <summary>e to minus this number, which is at least 0, to over a hundred decimals.</summary>
    public Rational ExpOfMinus()
    {
        int halvings = (int)(top / bottom).GetBitLength() + 1;
        BigInteger one = BigInteger.One << ExpBits;
        (BigInteger small, BigInteger term, BigInteger sum) = (((top << ExpBits) / bottom) >> halvings, one, one);
        for (int k = 1; !term.IsZero; k++)
        {
            term = -((term * small) / one) / k;
            sum += term;
        }

        for (int k = 0; k < halvings; k++)
        {
            sum = (sum * sum) >> ExpBits;
        }

        return new(sum, one);
    }
}
