namespace Hicr.Files.Output;

/// <summary>A file to be written.</summary>
/// <param name="Name">Its path within the output folder, with forward slashes.</param>
/// <param name="Write">Writes its content.</param>
internal sealed record OutputFile(string Name, Action<Stream> Write);
