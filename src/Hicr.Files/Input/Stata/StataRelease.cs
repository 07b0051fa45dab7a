namespace Hicr.Files.Input.Stata;

/// <summary>A version of the .dta format, and the widths in bytes of the fields that differ between versions.</summary>
internal readonly record struct StataRelease(int Number)
{
    public const int Oldest = 113;
    public const int Newest = 119;

    private const int FirstEver = 103;
    private const int LastUntagged = 115;

    /// <summary>Whether the file's parts stand between tags, as in XML.</summary>
    public bool IsTagged => Number > LastUntagged;

    public int VariableCountBytes => Number >= 119 ? 4 : 2;

    public int RowCountBytes => Number >= 118 ? 8 : 4;

    public int TitleLengthBytes => Number >= 118 ? 2 : 1;

    public int NameBytes => Number >= 118 ? 129 : 33;

    public int DescriptionBytes => Number >= 118 ? 321 : 81;

    public int FormatBytes =>
        Number switch
        {
            Oldest => 12,
            < 118 => 49,
            _ => 57,
        };

    /// <summary>Of the eight bytes that refer to a long text, those that number its variable.</summary>
    public int LongTextVariableBytes =>
        Number switch
        {
            117 => 4,
            118 => 2,
            _ => 3,
        };

    public static bool HasSignature(ReadOnlySpan<byte> head) =>
        head.StartsWith("<stata_dta>"u8) || UntaggedNumber(head) is >= Oldest and <= LastUntagged;

    public static bool IsTooOld(ReadOnlySpan<byte> head) => UntaggedNumber(head) is >= FirstEver and < Oldest;

    /// <summary>An untagged file begins with its version, its byte order and a 1.</summary>
    private static int? UntaggedNumber(ReadOnlySpan<byte> head) => head is [var number, 1 or 2, 1, ..] ? number : null;
}
