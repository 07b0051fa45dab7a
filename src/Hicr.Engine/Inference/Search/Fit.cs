using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Inference.Search;

/// <summary>An optimum: Ψ and log L at a point in the model's own coordinates.</summary>
internal sealed record Fit(double Psi, double LogLikelihood, double[] Point, StopReason Stop);
