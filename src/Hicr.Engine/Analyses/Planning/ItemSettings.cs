using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>The settings that every work item depends on. Results made under other ones cannot be reused.</summary>
internal sealed record ItemSettings(long Seed, Optimizer Optimizer, Prior Prior);
