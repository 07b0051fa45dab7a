namespace Hicr.Engine.Models.Likelihood;

/// <summary>The part of an evaluation between the rates and the λ and Λ that a model's rule is given.</summary>
internal unsafe interface IHazardPass
{
    /// <param name="coefficients">β as [form][term].</param>
    /// <param name="gamma">The γ of every risk.</param>
    /// <param name="rates">ξ in the order of a point. They stay in place until the next call.</param>
    void SetPoint(double* coefficients, double[] gamma, double* rates);

    /// <summary>Gives the rule a block's λ and Λ.</summary>
    /// <param name="block">Which block.</param>
    /// <param name="outcome">The risk of its events, or what stands for survival to exit or to entry.</param>
    void Forward(int block, int outcome);

    /// <summary>Adds up what the rule's derivatives in those λ and Λ mean for the parameters.</summary>
    void Backward(int block, int outcome);

    void ClearSums();

    /// <summary>Adds those sums to a gradient, which is in ξ where a point holds √ξ.</summary>
    void AddGradient(Span<double> gradient);

    /// <summary>
    /// After <see cref="Forward"/> on events: turns z at entry into z at the event, and writes ∂ log λ/∂γ.
    /// </summary>
    void WriteEventScores(int block, int risk, double* z, double* gammaScores);
}
