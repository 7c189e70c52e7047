using System.Numerics;
using System.Runtime.CompilerServices;

namespace BiGreedy;

/// <summary>
/// A vector of length at most 1 for each spin, given by a column of any length, so that a climb needs no limits. A
/// column's last entry is what its vector lacks of length 1. The padding's columns are 0, and stay so.
/// </summary>
internal sealed class SpinVectors(int rank, int size, Scratch scratch)
{
    /// <summary>Stands in for the squared length of a column of zeros.</summary>
    private const double Tiny = 1e-200;

    private readonly double[] inverseLengths = new double[size];

    public Matrix Columns { get; } = scratch.Matrix(rank + 1, size);

    /// <summary>The vectors at the last <see cref="Load"/>, one in each column.</summary>
    public Matrix Loaded { get; } = scratch.Matrix(rank, size);

    /// <summary>The part of each vector's pull that was along it, at the last <see cref="FindGradient"/>.</summary>
    public double[] Tensions { get; } = new double[size];

    /// <summary>
    /// Gives the columns these lengths, which leaves the vectors as they are. A longer one turns more slowly.
    /// </summary>
    public void Stretch(double[] lengths)
    {
        MeasureLengths(Columns.Entries);
        Vectors.Multiply(inverseLengths, lengths, inverseLengths);
        for (int k = 0; k < Columns.Rows; k++)
        {
            Vectors.Multiply(Columns.Row(k), inverseLengths, Columns.Row(k));
        }
    }

    [MethodImpl(Hardware.Hot)]
    public void Load(ReadOnlySpan<double> columns)
    {
        MeasureLengths(columns);
        for (int k = 0; k < rank; k++)
        {
            Vectors.Multiply(columns.Slice(k * size, size), inverseLengths, Loaded.Row(k));
        }
    }

    /// <summary>Only the part of a pull that is across its column turns it.</summary>
    /// <param name="columns">Those that were loaded.</param>
    /// <param name="pulls">Half the gradient in each vector, without its own square.</param>
    /// <param name="diagonal">The multiple of each vector's squared length.</param>
    /// <param name="gradient">Gets the gradient in the columns.</param>
    [MethodImpl(Hardware.Hot)]
    public void FindGradient(ReadOnlySpan<double> columns, Matrix pulls, double[] diagonal, Span<double> gradient)
    {
        int lastRow = rank * size;
        for (int i = 0; i < size; i += Vector<double>.Count)
        {
            Vector<double> inverse = new(inverseLengths, i),
                concavity = -new Vector<double>(diagonal, i);
            Vector<double> lack = new Vector<double>(columns[(lastRow + i)..]) * inverse;
            Vector<double> tension = concavity * lack * lack;
            for (int at = i; at < lastRow; at += size)
            {
                tension += new Vector<double>(Loaded.Data, at) * new Vector<double>(pulls.Data, at);
            }

            for (int at = i; at < lastRow; at += size)
            {
                Vector<double> across =
                    new Vector<double>(pulls.Data, at) - (tension * new Vector<double>(Loaded.Data, at));
                (2 * inverse * across).CopyTo(gradient[at..]);
            }

            (2 * inverse * (concavity - tension) * lack).CopyTo(gradient[(lastRow + i)..]);
            tension.CopyTo(Tensions, i);
        }
    }

    [MethodImpl(Hardware.Hot)]
    private void MeasureLengths(ReadOnlySpan<double> columns)
    {
        for (int i = 0; i < size; i += Vector<double>.Count)
        {
            var squares = new Vector<double>(Tiny);
            for (int at = i; at < columns.Length; at += size)
            {
                var entries = new Vector<double>(columns[at..]);
                squares += entries * entries;
            }

            (Vector<double>.One / Vector.SquareRoot(squares)).CopyTo(inverseLengths, i);
        }
    }
}
