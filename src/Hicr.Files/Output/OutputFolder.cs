namespace Hicr.Files.Output;

/// <summary>
/// Writes files so that each appears whole or not at all, and none is replaced until all are on the disk.
/// </summary>
internal static class OutputFolder
{
    private const string UnfinishedEnding = ".partial";
    private const string OutdatedEnding = ".outdated";

    public static void Write(string folder, IEnumerable<OutputFile> files)
    {
        var staged = new List<string>();
        try
        {
            foreach (var file in files)
            {
                var path = Path.Combine(folder, file.Name);
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                using var stream = File.Create(path + UnfinishedEnding);
                staged.Add(path);
                file.Write(stream);
                stream.Flush(flushToDisk: true);
            }

            staged.ForEach(RequireReplaceable);
            foreach (var path in staged)
                File.Move(path + UnfinishedEnding, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"The results could not be written to '{folder}': {error.Message.TrimEnd('.')}. "
                    + "Free some disk space or close the file in other programs, "
                    + "then run the same command again; finished work is kept.",
                error
            );
        }
        finally
        {
            foreach (var path in staged)
                File.Delete(path + UnfinishedEnding);
        }
    }

    /// <summary>Renames those of the files that exist, so that nobody takes them for the present fit's.</summary>
    public static void SetAside(string folder, IEnumerable<string> names)
    {
        foreach (var path in names.Select(name => Path.Combine(folder, name)).Where(File.Exists))
            File.Move(path, path + OutdatedEnding, overwrite: true);
    }

    /// <summary>
    /// Windows replaces no file that Excel or Word has open. Finding that out halfway would leave files of two fits.
    /// </summary>
    private static void RequireReplaceable(string path)
    {
        if (OperatingSystem.IsWindows() && File.Exists(path))
            File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
    }
}
