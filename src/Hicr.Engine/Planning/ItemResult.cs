using Hicr.Engine.Optimisation;

namespace Hicr.Engine.Planning;

/// <summary>An optimum: Ψ and log L at a point in the model's own coordinates.</summary>
internal sealed record Fit(double Psi, double LogLikelihood, double[] Point, StopReason Stop);

/// <summary>What a work item found: a fit, further numbers whose meaning its kind defines, or both.</summary>
internal sealed record ItemResult(string Key, Fit? Fit, double[] Values, long Evaluations);
