namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>A value and its 95% interval. What is not known is NaN.</summary>
internal readonly record struct Estimate(double Value, double Low, double High);
