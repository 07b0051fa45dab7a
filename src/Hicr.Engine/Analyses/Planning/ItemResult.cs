using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>What a work item found: a fit, further numbers whose meaning its kind defines, or both.</summary>
internal sealed record ItemResult(string Key, Fit? Fit, double[] Values, long Evaluations);
