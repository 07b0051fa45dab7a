using Hicr.Engine;

namespace Hicr.Files.Input;

/// <summary>
/// How large a table may be. Each limit is well above real use, and is there so that a wrong file is refused quickly.
/// </summary>
internal sealed record Limits
{
    public const int LineLength = 1_000_000;
    public const int Columns = 20_000;
    public const int EmptyRowsInARun = 2_000_000;

    /// <summary>The columns of a Stata or Parquet file. It is Stata's own limit.</summary>
    public const int StoredColumns = 120_000;

    /// <summary>A page or the footer of a Parquet file, each of which must be in memory as a whole.</summary>
    public const long ParquetPartBytes = 512 * Megabyte;

    /// <summary>The memory that a cell takes once it is read: its number, and how that was spelt.</summary>
    public const int BytesPerCell = sizeof(double) + sizeof(byte);

    public const long Megabyte = 1L << 20;
    private const long Gigabyte = 1L << 30;

    public int Rows { get; init; } = 20_000_000;

    /// <summary>The size of a .gz file, or of the columns used of a Parquet file, once unpacked.</summary>
    public long UnpackedBytes { get; init; } = 16 * Gigabyte;

    /// <summary>
    /// The size of a workbook, packed or unpacked. It is lower than for text, since all its strings are held in memory.
    /// So is a Stata or Parquet file that is packed or comes through a pipe.
    /// </summary>
    public long WorkbookBytes { get; init; } = 2_000 * Megabyte;

    public long MemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static InputException UnpacksTooFar(long mostBytes) =>
        new($"The file unpacks to more than {mostBytes / Megabyte:N0} MB, which is the limit.");

    public void RequireUnpackedSize(double bytes)
    {
        if (bytes > UnpackedBytes)
            throw UnpacksTooFar(UnpackedBytes);
    }

    /// <summary>Refuses a table with too many rows, or one that would not fit in memory.</summary>
    public void RequireRoom(double rows, double bytesPerRow)
    {
        if (rows > Rows)
        {
            throw new InputException(
                $"The table has more than {Rows:N0} rows, which is the limit. Use a sample of them."
            );
        }

        RequireMemory(rows * bytesPerRow);
    }

    public void RequireMemory(double bytes)
    {
        if (bytes > MemoryBytes)
        {
            throw new InputException(
                $"The table needs more than the {MemoryBytes / Megabyte:N0} MB of memory at hand. "
                    + "Use fewer rows, or name fewer columns with --covariates."
            );
        }
    }

    /// <summary>Refuses a table whose cells would not fit in memory beside the cohort that is made from them.</summary>
    public void RequireRoomForCohort(int rows, int columns, int terms)
    {
        // Beside its terms, each person has a time, an outcome and an entry.
        const int FollowUpValues = 3;
        RequireRoom(rows, BytesPerCell * columns + sizeof(double) * (terms + FollowUpValues));
    }
}
