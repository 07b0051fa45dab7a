namespace Hicr.Engine;

/// <summary>Data or settings that cannot be analysed. The message names the cause in the user's terms.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
