namespace Hicr.Files.Input.Columns;

/// <summary>What a cell holds, and what it tells of the table's decimal mark.</summary>
internal enum Spelling : byte
{
    Missing,
    Text,

    /// <summary>A number that reads the same everywhere: 12.</summary>
    Plain,

    /// <summary>A number that shows the decimal mark to be a point: 1.5, 0.234, 1,234.5 or 1,234,567.</summary>
    Point,

    /// <summary>A number that shows the decimal mark to be a comma: 1,5 or 1.234.567.</summary>
    Comma,

    /// <summary>1.234, which is a thousand times more where the decimal mark is a comma.</summary>
    PointOrThousands,

    /// <summary>1,234, which is a thousand times more where the decimal mark is a point.</summary>
    CommaOrThousands,
}
