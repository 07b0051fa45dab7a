namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>How the curvature is probed for error bars.</summary>
internal enum ErrorMethod
{
    Gradient,
    Psi,
    None,
}
