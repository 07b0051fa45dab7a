namespace Hicr.Files.Input.Stata;

internal enum StataType
{
    Text,

    /// <summary>A strL: the row refers to a text that is stored after all rows.</summary>
    LongText,
    Byte,
    Int,
    Long,
    Float,
    Double,
}

/// <summary>A column of a .dta file.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">How its values are stored.</param>
/// <param name="Offset">Where they start within a row, in bytes.</param>
/// <param name="Width">How many bytes each takes.</param>
/// <param name="Calendar">What its display format says that it counts.</param>
/// <param name="LabelSet">The name of its value labels; empty if it has none.</param>
internal sealed record StataVariable(
    string Name,
    StataType Type,
    int Offset,
    int Width,
    StataCalendar Calendar,
    string LabelSet
)
{
    public bool IsText => Type is StataType.Text or StataType.LongText;

    /// <summary>The type and the width that a code in the list of types stands for.</summary>
    public static (StataType Type, int Width) Decode(long code, StataRelease release) =>
        (release.IsTagged, code) switch
        {
            (false, >= 1 and <= 244) or (true, >= 1 and <= 2045) => (StataType.Text, (int)code),
            (true, 32768) => (StataType.LongText, 8),
            (false, 251) or (true, 65530) => (StataType.Byte, 1),
            (false, 252) or (true, 65529) => (StataType.Int, 2),
            (false, 253) or (true, 65528) => (StataType.Long, 4),
            (false, 254) or (true, 65527) => (StataType.Float, 4),
            (false, 255) or (true, 65526) => (StataType.Double, 8),
            _ => throw new InvalidDataException($"a variable has the unknown type {code}"),
        };
}
