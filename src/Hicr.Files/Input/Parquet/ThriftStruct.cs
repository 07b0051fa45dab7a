using System.Text;

namespace Hicr.Files.Input.Parquet;

/// <summary>
/// A record in Thrift's compact protocol, in which Parquet describes itself. Fields are known by number, and are
/// looked up in the bytes when asked for, so that no count in a file makes room for anything.
/// </summary>
/// <param name="bytes">They begin with the record, and may go on after it.</param>
internal readonly struct ThriftStruct(ReadOnlyMemory<byte> bytes)
{
    private const int MostDepth = 32;

    // A list with this many items or more has its count in a number of its own.
    private const int LongList = 15;

    private enum Kind
    {
        Stop,
        True,
        False,
        Byte,
        Int16,
        Int32,
        Int64,
        Double,
        Binary,
        List,
        Set,
        Map,
        Struct,
    }

    /// <summary>How many bytes the record takes.</summary>
    public int Measure()
    {
        var cursor = new ByteCursor(bytes);
        Skip(cursor, Kind.Struct, depth: 0);
        return bytes.Length - cursor.Rest.Length;
    }

    public long? Number(int field) => Find(field, Kind.Int16, Kind.Int64)?.ReadZigzag();

    /// <summary>A number that must be there, and cannot be negative.</summary>
    public long Count(int field) => Number(field) is >= 0 and var count ? count : throw Incomplete();

    public bool IsFalse(int field) => Find(field, Kind.False, Kind.False) is not null;

    public string? Text(int field) =>
        Find(field, Kind.Binary, Kind.Binary) is { } cursor
            ? Encoding.UTF8.GetString(cursor.Take(cursor.ReadVarint()).Span)
            : null;

    public ThriftStruct? Struct(int field) =>
        Find(field, Kind.Struct, Kind.Struct) is { } cursor ? new ThriftStruct(cursor.Rest) : null;

    public ThriftStruct RequiredStruct(int field) => Struct(field) ?? throw Incomplete();

    /// <summary>The records in a list; none if the field is absent.</summary>
    public IEnumerable<ThriftStruct> Structs(int field)
    {
        if (Find(field, Kind.List, Kind.List) is not { } cursor)
            yield break;
        var (count, _) = ReadListHeader(cursor);
        for (var i = 0L; i < count; i++)
        {
            yield return new ThriftStruct(cursor.Rest);
            Skip(cursor, Kind.Struct, depth: 0);
        }
    }

    /// <summary>For a record that holds one of several others: which one, and that record.</summary>
    public (long Field, ThriftStruct Value) Choice()
    {
        var cursor = new ByteCursor(bytes);
        var (field, kind) = ReadFieldHeader(cursor, previous: 0);
        return kind == Kind.Struct ? (field, new ThriftStruct(cursor.Rest)) : throw Incomplete();
    }

    private static InvalidDataException Incomplete() => new("its description of itself is incomplete");

    /// <summary>A field's number is stored as the step from the one before, or after a step of 0 in full.</summary>
    private static (long Field, Kind Kind) ReadFieldHeader(ByteCursor cursor, long previous)
    {
        var header = cursor.ReadByte();
        var kind = (Kind)(header & 0xf);
        var step = header >> 4;
        return (step == 0 && kind != Kind.Stop ? cursor.ReadZigzag() : previous + step, kind);
    }

    private static (long Count, Kind Kind) ReadListHeader(ByteCursor cursor)
    {
        var header = cursor.ReadByte();
        var count = header >> 4;
        return (count == LongList ? cursor.ReadVarint() : count, (Kind)(header & 0xf));
    }

    private static void Skip(ByteCursor cursor, Kind kind, int depth)
    {
        if (depth > MostDepth)
            throw new InvalidDataException("its description of itself is nested too deeply");
        switch (kind)
        {
            case Kind.True or Kind.False:
                break;
            case Kind.Byte or Kind.Double:
                cursor.Take(kind == Kind.Byte ? 1 : sizeof(double));
                break;
            case Kind.Int16 or Kind.Int32 or Kind.Int64:
                cursor.ReadVarint();
                break;
            case Kind.Binary:
                cursor.Take(cursor.ReadVarint());
                break;
            case Kind.List or Kind.Set:
                SkipList(cursor, depth);
                break;
            case Kind.Struct:
                while (ReadFieldHeader(cursor, previous: 0).Kind is not Kind.Stop and var inner)
                    Skip(cursor, inner, depth + 1);
                break;
            default:
                throw new InvalidDataException("its description of itself has a field of an unknown kind");
        }
    }

    private static void SkipList(ByteCursor cursor, int depth)
    {
        var (count, kind) = ReadListHeader(cursor);

        // A logical field is all in its header, but in a list each value takes a byte.
        var stored = kind is Kind.True or Kind.False ? Kind.Byte : kind;
        for (var i = 0L; i < count; i++)
            Skip(cursor, stored, depth + 1);
    }

    /// <summary>A cursor at a field's value; null if there is no such field of a kind in the given range.</summary>
    private ByteCursor? Find(int wanted, Kind first, Kind last)
    {
        var cursor = new ByteCursor(bytes);
        var (field, kind) = ReadFieldHeader(cursor, previous: 0);
        while (kind != Kind.Stop)
        {
            if (field == wanted)
                return kind >= first && kind <= last ? cursor : null;
            Skip(cursor, kind, depth: 0);
            (field, kind) = ReadFieldHeader(cursor, field);
        }

        return null;
    }
}
