namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>Why an optimiser stopped. The numbers are stored in journals.</summary>
internal enum StopReason
{
    /// <summary>No gain beyond the tolerance is left to be had.</summary>
    Converged = 0,

    /// <summary>It was still making progress when its evaluations ran out.</summary>
    EvaluationLimit = 1,

    /// <summary>The gradient promises a gain, but no step along it lowers the value.</summary>
    NoDescent = 2,

    /// <summary>There was more to gain, but too little to beat the bar that it was given.</summary>
    Abandoned = 3,
}
