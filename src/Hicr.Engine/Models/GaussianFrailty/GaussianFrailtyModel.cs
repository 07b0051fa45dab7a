using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Gaussian;

namespace Hicr.Engine.Models.GaussianFrailty;

/// <summary>Only the frailties vary between people, and they are correlated between risks.</summary>
internal sealed class GaussianFrailtyModel(ModelShape shape) : GaussianModel(shape, randomTerms: [0]);
