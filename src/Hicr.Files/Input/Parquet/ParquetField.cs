namespace Hicr.Files.Input.Parquet;

/// <summary>How values are stored. The numbers are the format's.</summary>
internal enum PhysicalType
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    ByteArray,
    FixedByteArray,
}

/// <summary>What stored values stand for.</summary>
internal enum LogicalType
{
    /// <summary>A logical value, a number or a text, as the physical type says.</summary>
    AsStored,
    Unsigned,
    Decimal,
    Float16,
    Uuid,
    Date,
    Timestamp,
    TimeOfDay,
    Duration,
    Nested,
    Unknown,
}

/// <summary>A column of a Parquet file.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Leaf">Its place among each row group's chunks, of which a nested column has several.</param>
internal sealed record ParquetField(string Name, int Leaf)
{
    public PhysicalType Physical { get; init; }

    public LogicalType Logical { get; init; }

    /// <summary>The bytes that a value takes, if that is fixed.</summary>
    public int Width { get; init; }

    /// <summary>Whether it may have nulls, so that its pages say which rows have a value.</summary>
    public bool IsOptional { get; init; }

    /// <summary>The decimal places: of a decimal, or of the seconds that a time counts.</summary>
    public int Scale { get; init; }

    /// <summary>Whether it was a factor in R, or categorical in pandas.</summary>
    public bool IsFactor { get; init; }

    public bool HoldsBytes => Physical is PhysicalType.Int96 or PhysicalType.ByteArray or PhysicalType.FixedByteArray;

    /// <summary>What it holds, if that is nothing that a cell could; otherwise null.</summary>
    public string? Unreadable =>
        Logical switch
        {
            LogicalType.Nested => "lists or records",
            LogicalType.Unknown => "neither numbers, text nor dates",
            _ => null,
        };
}

/// <summary>A stored value: a number's bits, or else bytes.</summary>
internal readonly record struct StoredValue(long Bits, ReadOnlyMemory<byte> Bytes = default);
