using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using Parquet.Schema;

namespace BiGreedy.Formats;

/// <summary>One column of a Parquet file: its type, and the way to read it that suits that.</summary>
internal sealed record ParquetColumn(ColumnType Type)
{
    /// <summary>A whole number from here on, such as a long id, is not written out in full once it is a double.</summary>
    private const double LongNumber = 1e15;

    /// <summary>Whether single precision holds its numbers exactly.</summary>
    public bool HoldsFloats { get; private init; }

    public Action<double[]>? ReadNumbers { get; private init; }

    public Action<string[]>? ReadTexts { get; private init; }

    /// <summary>It is given the place of each row, for a message.</summary>
    public Func<Func<int, Place>, FeatureRows>? ReadVectors { get; private init; }

    public static ParquetColumn Of(ParquetFile file, Field column)
    {
        var other = new ParquetColumn(ColumnType.Other);
        if (
            ((column as ListField)?.Item ?? column) is not DataField { MaxRepetitionLevel: <= 1 } leaf
            || leaf is TimeDataField
            || leaf.SchemaElement?.LogicalType?.UNKNOWN is not null
        )
        {
            return other;
        }

        bool isList = leaf.MaxRepetitionLevel > 0;
        return System.Type.GetTypeCode(leaf.ClrType) switch
        {
            TypeCode.Boolean => Numbers<bool, float>(flag => flag ? 1 : 0),
            TypeCode.SByte => Numbers<sbyte, float>(number => number),
            TypeCode.Byte => Numbers<byte, float>(number => number),
            TypeCode.Int16 => Numbers<short, float>(number => number),
            TypeCode.UInt16 => Numbers<ushort, float>(number => number),
            TypeCode.Int32 => Numbers<int, double>(number => number),
            TypeCode.UInt32 => Numbers<uint, double>(number => number),
            TypeCode.Int64 => Long<long>(number => number),
            TypeCode.UInt64 => Long<ulong>(number => number),
            TypeCode.Single => Numbers<float, float>(number => number),
            TypeCode.Double => Numbers<double, double>(number => number),
            TypeCode.Decimal => Numbers<decimal, double>(number => (double)number),
            TypeCode.DateTime => Texts<DateTime>(Spell),
            _ when leaf.ClrType == typeof(ReadOnlyMemory<char>) => Texts<ReadOnlyMemory<char>>(text => text.ToString()),
            _ when leaf.ClrType == typeof(Guid) => Texts<Guid>(id => id.ToString()),
            _ when leaf.SchemaElement is { } element && file.Halves.Contains(element) => Numbers<
                ReadOnlyMemory<byte>,
                float
            >(half =>
                half.Length == sizeof(short)
                    ? (float)BinaryPrimitives.ReadHalfLittleEndian(half.Span)
                    : throw file.Damaged()
            ),
            _ => other,
        };

        ParquetColumn Numbers<TStored, T>(Func<TStored, T> convert)
            where TStored : struct
            where T : unmanaged, INumber<T> =>
            new(isList ? ColumnType.Vectors : ColumnType.Numbers)
            {
                HoldsFloats = typeof(T) == typeof(float),
                ReadNumbers = numbers =>
                    Fill(file, leaf, numbers, (TStored stored) => double.CreateTruncating(convert(stored)), double.NaN),
                ReadVectors = placeOf => new ParquetVectors<TStored, T>(file, leaf, convert, placeOf).Read(),
            };

        ParquetColumn Texts<TStored>(Func<TStored, string> spell)
            where TStored : struct =>
            isList ? other : new(ColumnType.Text) { ReadTexts = texts => Fill(file, leaf, texts, spell, "") };

        ParquetColumn Long<TStored>(Func<TStored, double> convert)
            where TStored : struct
        {
            ParquetColumn plain = Numbers(convert);
            double[] numbers = new double[isList ? 0 : file.Rows];
            if (!isList)
            {
                plain.ReadNumbers?.Invoke(numbers);
            }

            return Array.Exists(numbers, number => Math.Abs(number) >= LongNumber)
                ? Texts<TStored>(number => InvariantText.Invariant($"{number}"))
                : plain;
        }
    }

    private static string Spell(DateTime time) =>
        time.ToString(
            time.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF",
            CultureInfo.InvariantCulture
        );

    /// <summary>A cell has a value if its definition level is the highest.</summary>
    private static void Fill<TStored, T>(
        ParquetFile file,
        DataField leaf,
        T[] cells,
        Func<TStored, T> convert,
        T missing
    )
        where TStored : struct
    {
        int row = file.CountOf(leaf) == cells.Length ? 0 : throw file.Damaged();
        file.Read<TStored>(leaf, (values, definitions, _) =>
        {
            (int next, int defined) = (0, leaf.MaxDefinitionLevel);
            Span<T> page = cells.AsSpan(row, definitions.Length);
            for (int k = 0; k < page.Length; k++)
            {
                page[k] = definitions[k] == defined ? convert(values[next++]) : missing;
            }

            row += page.Length;
        });
    }
}
