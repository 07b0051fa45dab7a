namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>The family of basis functions that a base hazard is built from.</summary>
internal enum Baseline
{
    Even,
    Quantile,
}
