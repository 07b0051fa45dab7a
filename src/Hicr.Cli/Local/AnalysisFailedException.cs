namespace Hicr.Cli.Local;

/// <summary>
/// An analysis ended through no fault of the data, the options or the disk. Its finished items are stored.
/// </summary>
internal sealed class AnalysisFailedException(string message) : Exception(message);
