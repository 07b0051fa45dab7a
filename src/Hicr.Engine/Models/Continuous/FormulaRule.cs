using System.Runtime.CompilerServices;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.AutoDiff;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Continuous;

/// <summary>What a row's formula is made from.</summary>
/// <param name="Risk">The risk of the row's event; −1 for survival; or <see cref="RowRule.AtEntry"/>.</param>
/// <param name="LogRelative">β̂·z of each risk.</param>
/// <param name="Cumulative">Λ of each risk.</param>
/// <param name="Spread">The model's own forms.</param>
internal sealed record RowTerms(int Risk, Term[] LogRelative, Term[] Cumulative, Term[] Spread)
{
    /// <summary>H = Λ·exp(β̂·z) of each risk.</summary>
    public Term[] Expected() =>
        [.. Cumulative.Zip(LogRelative, (cumulative, logRelative) => cumulative * logRelative.Exp())];
}

/// <summary>A rule with one formula for each outcome. The model states the log-likelihood less the event's own log λ + β̂·z.</summary>
internal sealed unsafe class FormulaRule<T> : RowRule
    where T : struct, ILanes<T>
{
    private const int B = Block.Rows;

    // No estimate comes near it, and it leaves room for the products that the formulas take.
    private const double MaxLogRelative = 60;

    private readonly (Formula Formula, int Result)[] outcomes;
    private readonly int formCells,
        cumulativeCells;
    private readonly double* values,
        slopes;

    public FormulaRule(Layout layout, Func<RowTerms, Term> logLikelihood)
        : base(layout)
    {
        var risks = layout.Shape.Risks;
        (formCells, cumulativeCells) = (layout.Forms.Length * B, risks * B);
        outcomes =
        [
            .. Enumerable
                .Range(AtEntry, risks - AtEntry)
                .Select(risk =>
                {
                    Formula formula = new Formula<T>();
                    Term[] forms = Inputs(layout.Forms.Length),
                        cumulative = Inputs(risks),
                        hazard = Inputs(1);
                    var logRelative = Array.ConvertAll(forms[..risks], form =>
                        form.Clamp(Lanes.MinExponent, MaxLogRelative)
                    );
                    var result = logLikelihood(new RowTerms(risk, logRelative, cumulative, forms[risks..]));
                    return (
                        formula,
                        (risk < 0 ? result : result + logRelative[risk] + (hazard[0] + LeastHazard).Log()).Place
                    );

                    Term[] Inputs(int count) => [.. Enumerable.Range(0, count).Select(_ => formula.NewTerm())];
                }),
        ];
        values = Columns(outcomes.Max(outcome => outcome.Formula.Columns));
        slopes = Columns(outcomes.Max(outcome => outcome.Formula.Columns));
    }

    public override void TakeForms() => Copy(Forms, values, formCells);

    [MethodImpl(Lanes.Hot)]
    public override void Apply(int risk)
    {
        var (formula, result) = outcomes[risk - AtEntry];
        Copy(Cumulative, values + formCells, cumulativeCells);
        Copy(Hazard, values + formCells + cumulativeCells, B);
        formula.Forward(values);
        Copy(values + result, LogLikelihood, B);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Differentiate(int risk)
    {
        var (formula, result) = outcomes[risk - AtEntry];
        new Span<double>(slopes, formula.Columns * B).Clear();
        new Span<double>(slopes + result, B).Fill(1);
        formula.Backward(values, slopes);
        Copy(slopes, FormSlopes, formCells);
        Copy(slopes + formCells, CumulativeSlopes, cumulativeCells);
        Copy(slopes + formCells + cumulativeCells, HazardSlopes, B);
    }

    private static void Copy(double* from, double* to, int cells) =>
        new Span<double>(from, cells).CopyTo(new Span<double>(to, cells));
}
