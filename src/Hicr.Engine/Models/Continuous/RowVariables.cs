using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.AutoDiff;

namespace Hicr.Engine.Models.Continuous;

/// <summary>What a model without classes makes a row's log-likelihood from.</summary>
/// <param name="Risk">The risk of the row's event; −1 if it is censored; or <see cref="RowRule.AtEntry"/>.</param>
/// <param name="LogRelativeHazards">β̂·z of each risk.</param>
/// <param name="CumulativeHazards">Λ of each risk.</param>
/// <param name="Spread">The values of the model's <see cref="ContinuousModel.SpreadForms"/>.</param>
internal sealed record RowVariables(
    int Risk,
    Variable[] LogRelativeHazards,
    Variable[] CumulativeHazards,
    Variable[] Spread
)
{
    public bool HasEvent => Risk >= 0;

    /// <summary>H = Λ·exp(β̂·z) of each risk: the events expected of a person with the mean coefficients.</summary>
    public Variable[] ExpectedEvents()
    {
        var expected = new Variable[CumulativeHazards.Length];
        for (var r = 0; r < expected.Length; r++)
            expected[r] = CumulativeHazards[r] * LogRelativeHazards[r].Exp();
        return expected;
    }
}
