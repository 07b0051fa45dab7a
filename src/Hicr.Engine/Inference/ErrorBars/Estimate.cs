namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>A value and its 95% interval. What is not known is NaN.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    /// <summary>One minus a probability: a risk for a survival, or the other way round.</summary>
    public Estimate Complement() => new(1 - Value, 1 - High, 1 - Low);
}
