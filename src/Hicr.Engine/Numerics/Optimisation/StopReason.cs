namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>Why an optimiser stopped. The numbers are stored in journals.</summary>
internal enum StopReason
{
    /// <summary>No gain beyond the tolerance is left to be had.</summary>
    Converged = 0,

    EvaluationLimit = 1,

    /// <summary>The slope promises a gain, but no step along it lowers Ψ.</summary>
    NoDescent = 2,
}
