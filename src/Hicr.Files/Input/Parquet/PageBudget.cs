using Hicr.Engine;

namespace Hicr.Files.Input.Parquet;

/// <summary>Keeps the pages of all columns within the limits, by what each claims before it is unpacked.</summary>
internal sealed class PageBudget(Limits limits)
{
    private long bytesUnpacked;
    private long bytesHeld;

    public static void RequirePartSize(long bytes)
    {
        if (bytes > Limits.ParquetPartBytes)
        {
            throw new InputException(
                $"A part of the Parquet file claims more than {Limits.ParquetPartBytes / Limits.Megabyte} MB, "
                    + "which is the limit. If the file is sound, save it with smaller row groups."
            );
        }
    }

    /// <summary>Allows for something that is about to be unpacked, and stays in memory until it is released.</summary>
    public void Hold(long bytes)
    {
        RequirePartSize(bytes);
        bytesUnpacked += bytes;
        bytesHeld += bytes;
        limits.RequireUnpackedSize(bytesUnpacked);

        // As much again may be waiting for the garbage collector.
        limits.RequireMemory(2 * bytesHeld);
    }

    public void Release(long bytes) => bytesHeld -= bytes;
}
