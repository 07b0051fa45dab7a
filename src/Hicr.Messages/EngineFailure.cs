using Hicr.Engine;

namespace Hicr.Messages;

/// <summary>Turns an exception from the Engine into what a message can carry.</summary>
internal static class EngineFailure
{
    /// <param name="error">What was thrown.</param>
    /// <param name="subject">What was being done, as the subject of a sentence.</param>
    public static (FailureKind Kind, string Reason) Describe(Exception error, string subject) =>
        error is InputException
            ? (FailureKind.Input, error.Message)
            : (FailureKind.Fault, $"{subject} failed with {error.GetType().Name}: {error.Message}");
}
