namespace Hicr.Files.Output;

/// <summary>A file to be written: its path within the output folder, with forward slashes, and what writes its content.</summary>
internal sealed record OutputFile(string Name, Action<Stream> Write);
