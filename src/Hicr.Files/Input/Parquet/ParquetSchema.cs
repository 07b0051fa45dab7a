namespace Hicr.Files.Input.Parquet;

/// <summary>Reads the columns from a file's schema, which is a tree whose nodes are listed parents first.</summary>
internal static class ParquetSchema
{
    // The fields of a node.
    private const int TypeField = 1;
    private const int WidthField = 2;
    private const int RepetitionField = 3;
    private const int NameField = 4;
    private const int ChildrenField = 5;
    private const int ConvertedTypeField = 6;
    private const int ScaleField = 7;
    private const int LogicalTypeField = 10;

    private const int Optional = 1;
    private const int Repeated = 2;

    // The widest decimals have 256 bits.
    private const int MostDecimalPlaces = 76;

    /// <summary>The root's children, and the number of leaves in the whole tree.</summary>
    public static (List<ParquetField> Fields, int Leaves) Read(IEnumerable<ThriftStruct> nodes)
    {
        List<ParquetField> fields = [];
        var leaves = 0;
        var descendantsToCome = 0L;
        foreach (var node in nodes.Skip(1))
        {
            var children = node.Number(ChildrenField) ?? 0;
            if (children is < 0 or > int.MaxValue)
                throw new InvalidDataException("its list of columns is in disorder");
            if (descendantsToCome > 0)
                descendantsToCome--;
            else
                fields.Add(Describe(node, leaves, children));
            descendantsToCome += children;
            if (children == 0 && node.Number(TypeField) is not null)
                leaves++;
        }

        return (fields, leaves);
    }

    private static ParquetField Describe(ThriftStruct node, int leaf, long children)
    {
        var field = new ParquetField(node.Text(NameField) ?? "", leaf);
        var repetition = node.Count(RepetitionField);
        if (children > 0 || repetition == Repeated || node.Number(TypeField) is null)
            return field with { Logical = LogicalType.Nested };

        var physical = (PhysicalType)int.CreateSaturating(node.Count(TypeField));
        var width = WidthOf(physical, node);
        var (logical, scale) = node.Struct(LogicalTypeField) is { } annotation
            ? FromLogicalType(annotation)
            : FromConvertedType(node);
        if (scale is < 0 or > MostDecimalPlaces || !CanBeStoredAs(logical, physical, width))
            logical = LogicalType.Unknown;
        return field with
        {
            Physical = physical,
            Logical = logical,
            Width = width,
            IsOptional = repetition == Optional,
            Scale = (int)scale,
        };
    }

    private static int WidthOf(PhysicalType physical, ThriftStruct node) =>
        physical switch
        {
            PhysicalType.Boolean or PhysicalType.ByteArray => 0,
            PhysicalType.Int32 or PhysicalType.Float => 4,
            PhysicalType.Int64 or PhysicalType.Double => 8,
            PhysicalType.Int96 => 12,
            PhysicalType.FixedByteArray => int.CreateSaturating(node.Count(WidthField)),
            _ => throw new InvalidDataException("a column has an unknown type"),
        };

    private static (LogicalType Type, long Scale) FromLogicalType(ThriftStruct annotation)
    {
        var (kind, details) = annotation.Choice();
        return kind switch
        {
            // A string, an enumeration, nothing but nulls, and JSON.
            1 or 4 or 11 or 12 => (LogicalType.AsStored, 0),
            5 => (LogicalType.Decimal, details.Count(1)),
            6 => (LogicalType.Date, 0),
            7 => WithUnit(LogicalType.TimeOfDay, details),
            8 => WithUnit(LogicalType.Timestamp, details),

            // A whole number, whose second field says whether it has a sign.
            10 => (details.IsFalse(2) ? LogicalType.Unsigned : LogicalType.AsStored, 0),
            14 => (LogicalType.Uuid, 0),
            15 => (LogicalType.Float16, 0),
            _ => (LogicalType.Unknown, 0),
        };
    }

    /// <summary>The units 1, 2 and 3 are milliseconds, microseconds and nanoseconds.</summary>
    private static (LogicalType Type, long Scale) WithUnit(LogicalType type, ThriftStruct details)
    {
        var (unit, _) = details.RequiredStruct(2).Choice();
        return unit is >= 1 and <= 3 ? (type, 3 * unit) : (LogicalType.Unknown, 0);
    }

    /// <summary>Older writers say the same with a single number.</summary>
    private static (LogicalType Type, long Scale) FromConvertedType(ThriftStruct node) =>
        node.Number(ConvertedTypeField) switch
        {
            // None, a string, an enumeration, whole numbers with a sign, and JSON.
            null or 0 or 4 or (>= 15 and <= 19) => (LogicalType.AsStored, 0),
            5 => (LogicalType.Decimal, node.Number(ScaleField) ?? 0),
            6 => (LogicalType.Date, 0),
            7 => (LogicalType.TimeOfDay, 3),
            8 => (LogicalType.TimeOfDay, 6),
            9 => (LogicalType.Timestamp, 3),
            10 => (LogicalType.Timestamp, 6),
            >= 11 and <= 14 => (LogicalType.Unsigned, 0),
            _ => (LogicalType.Unknown, 0),
        };

    private static bool CanBeStoredAs(LogicalType logical, PhysicalType physical, int width)
    {
        var isWhole = physical is PhysicalType.Int32 or PhysicalType.Int64;
        var isFixed = physical == PhysicalType.FixedByteArray;
        return logical switch
        {
            LogicalType.AsStored => !isFixed,
            LogicalType.Decimal => isWhole || physical == PhysicalType.ByteArray || (isFixed && width > 0),
            LogicalType.Float16 => isFixed && width == 2,
            LogicalType.Uuid => isFixed && width == 16,
            _ => isWhole,
        };
    }
}
