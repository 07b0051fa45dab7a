namespace Hicr.Engine.Models.Likelihood;

/// <summary>The log-likelihood of one model on one design, for one thread.</summary>
internal interface ILikelihood
{
    /// <summary>
    /// log L of the people in some blocks, and its gradient unless <paramref name="gradient"/> is empty. Where the
    /// point holds √ξ, the derivative is with respect to ξ itself.
    /// </summary>
    double LogLikelihood(ReadOnlySpan<double> point, Span<double> gradient, Range blocks);
}
