namespace Hicr.Engine.Inference.Search;

/// <summary>How a search descends to an optimum.</summary>
internal enum Optimizer
{
    /// <summary>L-BFGS on the exact gradient.</summary>
    Gradient,

    /// <summary>The paper's simplex method, on Ψ alone.</summary>
    NelderMead,
}
