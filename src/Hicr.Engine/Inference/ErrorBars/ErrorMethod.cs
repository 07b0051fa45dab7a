namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>How the curvature is probed for error bars.</summary>
internal enum ErrorMethod
{
    /// <summary>Central differences of the exact gradient.</summary>
    Gradient,

    /// <summary>Second differences of Ψ alone, as in the paper.</summary>
    Psi,

    /// <summary>No error bars.</summary>
    None,
}
