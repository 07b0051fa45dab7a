using Hicr.Engine;

namespace Hicr.Files.Input;

/// <summary>How large a table may be. Each limit is well above real use, and is there so that a wrong file is refused quickly.</summary>
internal sealed record Limits
{
    public const int LineLength = 1_000_000,
        Columns = 20_000,
        EmptyRowsInARun = 2_000_000;

    public int Rows { get; init; } = 20_000_000;

    public long UnpackedBytes { get; init; } = 16L << 30;

    /// <summary>Packed or unpacked. It is lower than for text, since a workbook's strings are all held in memory.</summary>
    public long WorkbookBytes { get; init; } = 2_000L << 20;

    public long MemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public void RequireRoom(double rows, double bytesPerRow)
    {
        if (rows > Rows)
            throw new InputException(
                $"The table has more than {Rows:N0} rows, which is the limit. Use a sample of them."
            );
        if (rows * bytesPerRow > MemoryBytes)
        {
            throw new InputException(
                $"The table needs more than the {MemoryBytes >> 20:N0} MB of memory at hand. Use fewer rows, or name fewer columns with --covariates."
            );
        }
    }
}
