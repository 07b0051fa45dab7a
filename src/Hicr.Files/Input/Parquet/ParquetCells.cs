using System.Globalization;
using System.Numerics;
using Hicr.Files.Input.Stored;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Parquet;

/// <summary>Spells the values of each Parquet type as cells.</summary>
internal static class ParquetCells
{
    private const int MostDecimalBytes = 32;
    private const int JulianDayOf1970 = 2_440_588;
    private const int NanosecondScale = 9;

    public static void Add(this StoredCells cells, Row row, ParquetField field, StoredValue value)
    {
        var whole = field.Physical == PhysicalType.Int32 ? (int)value.Bits : value.Bits;
        var bytes = value.Bytes.Span;
        switch (field.Logical)
        {
            case LogicalType.Unsigned:
                cells.AddExact(row, field.Physical == PhysicalType.Int32 ? (uint)whole : (ulong)whole);
                break;
            case LogicalType.Decimal:
                row.Add(SpellDecimal(field.HoldsBytes ? ToWhole(bytes) : whole, field.Scale), isStoredAsNumber: true);
                break;
            case LogicalType.Float16:
                // Half precision is so coarse that its shortest decimal would be another number.
                cells.AddFloating(row, (double)BitConverter.Int16BitsToHalf((short)ByteCursor.ToNumber(bytes)));
                break;
            case LogicalType.Uuid:
                row.Add(new Guid(bytes, bigEndian: true).ToString());
                break;
            case LogicalType.Date:
                cells.AddMoment(row, DateTime.UnixEpoch.Ticks + (Int128)whole * TimeSpan.TicksPerDay);
                break;
            case LogicalType.Timestamp:
                cells.AddMoment(row, DateTime.UnixEpoch.Ticks + Ticks(whole, field.Scale));
                break;
            case LogicalType.TimeOfDay:
                row.Add(SpellTimeOfDay(Ticks(whole, field.Scale)));
                break;
            case LogicalType.Duration:
                cells.AddFloating(row, (double)Ticks(whole, field.Scale) / TimeSpan.TicksPerDay);
                break;
            default:
                cells.AddAsStored(row, field.Physical, whole, bytes);
                break;
        }
    }

    private static void AddAsStored(
        this StoredCells cells,
        Row row,
        PhysicalType type,
        long bits,
        ReadOnlySpan<byte> bytes
    )
    {
        if (type == PhysicalType.Boolean)
            row.Add(bits == 0 ? "FALSE" : "TRUE");
        else if (type == PhysicalType.Float)
            cells.AddFloating(row, BitConverter.Int32BitsToSingle((int)bits));
        else if (type == PhysicalType.Double)
            cells.AddFloating(row, BitConverter.Int64BitsToDouble(bits));
        else if (type == PhysicalType.Int96)
            cells.AddMoment(row, TicksOfInt96(bytes));
        else if (type == PhysicalType.ByteArray)
            cells.AddText(row, bytes);
        else
            cells.AddExact(row, bits);
    }

    /// <summary>The ticks in a count of seconds with so many decimal places.</summary>
    private static Int128 Ticks(long count, int scale) =>
        (Int128)count * TimeSpan.TicksPerSecond / (long)Math.Round(Math.Pow(10, scale));

    /// <summary>Spark's timestamps: the nanoseconds since midnight, and then the Julian day.</summary>
    private static Int128 TicksOfInt96(ReadOnlySpan<byte> bytes)
    {
        var days = ByteCursor.ToNumber(bytes[8..]) - JulianDayOf1970;
        var timeOfDay = Ticks(ByteCursor.ToNumber(bytes[..8]), NanosecondScale);
        return DateTime.UnixEpoch.Ticks + (Int128)days * TimeSpan.TicksPerDay + timeOfDay;
    }

    private static string SpellTimeOfDay(Int128 ticks) =>
        new TimeSpan(long.CreateSaturating(ticks)).ToString("c", CultureInfo.InvariantCulture);

    private static BigInteger ToWhole(ReadOnlySpan<byte> bytes) =>
        bytes.Length <= MostDecimalBytes
            ? new BigInteger(bytes, isUnsigned: false, isBigEndian: true)
            : throw new InvalidDataException("a decimal has too many digits");

    private static string SpellDecimal(BigInteger unscaled, int places)
    {
        var sign = unscaled.Sign < 0 ? "-" : "";
        var digits = BigInteger.Abs(unscaled).ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return places == 0 ? sign + digits : $"{sign}{digits[..^places]}.{digits[^places..]}";
    }
}
