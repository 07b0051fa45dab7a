namespace Hicr.Engine;

/// <summary>Data or settings that cannot be analysed. The message names the cause in the user's terms.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause) { }
}
