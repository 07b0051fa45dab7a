using Hicr.Engine.Analyses.Planning;

namespace Hicr.Messages.Mapping;

internal static class ResultSize
{
    /// <summary>A little more than a result takes on the wire or in a journal.</summary>
    public static long Bytes(this ItemResult result) =>
        64 + result.Key.Length + (8L * (result.Values.Length + (result.Fit?.Point.Length ?? 0)));
}
