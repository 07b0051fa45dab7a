namespace Hicr.Files.Output;

/// <summary>
/// Writes files so that each appears whole or not at all, and none is replaced until all are on the disk.
/// </summary>
internal static class OutputFolder
{
    private const string UnfinishedEnding = ".partial";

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
}
