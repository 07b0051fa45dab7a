using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.AutoDiff;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Continuous;

/// <summary>
/// The rule of a model without classes, with derivatives by automatic differentiation. The model states a row's
/// log-likelihood, less the event's own log λ + β̂·z. That is recorded once for each outcome.
/// </summary>
internal sealed unsafe class AutoDiffRule<T> : RowRule
    where T : struct, ILanes<T>
{
    // No estimate comes near it, and it leaves room for the products that the models take.
    private const double MaxLogRelativeHazard = 60;

    // For survival to entry, for censoring, and for each risk. So a risk's is at risk − AtEntry.
    private readonly Recording[] recordings;
    private readonly int forms;
    private readonly int risks;

    // The tapes share this memory. Their first columns are the inputs: the forms, then Λ of each risk, then λ.
    private readonly double* values;
    private readonly double* adjoints;
    private readonly int cumulativeHazardOffset;
    private readonly int hazardOffset;

    public AutoDiffRule(Layout layout, Func<RowVariables, Variable> logLikelihood)
        : base(layout, hazardSets: 1)
    {
        Debug.Assert(layout.BaseHazardSets == 1 && layout.Scalars == 0);
        forms = layout.Forms.Length;
        risks = layout.Shape.Risks;
        cumulativeHazardOffset = forms * Block.Rows;
        hazardOffset = (forms + risks) * Block.Rows;

        recordings = new Recording[risks - AtEntry];
        for (var risk = AtEntry; risk < risks; risk++)
            recordings[risk - AtEntry] = Record(risk, logLikelihood);

        var columns = recordings.Max(recording => recording.Tape.Columns);
        values = NewColumns(columns);
        adjoints = NewColumns(columns);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Apply(int risk)
    {
        var (tape, resultOffset) = recordings[risk - AtEntry];
        Block.Copy(Forms, forms, values);
        Block.Copy(CumulativeHazards, risks, values + cumulativeHazardOffset);
        Block.Copy(Hazards, 1, values + hazardOffset);
        tape.Forward(values);
        Block.Copy(values + resultOffset, 1, LogLikelihood);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Differentiate(int risk)
    {
        var (tape, resultOffset) = recordings[risk - AtEntry];
        Block.Clear(adjoints, tape.Columns);
        Block.Fill(adjoints + resultOffset, 1);
        tape.Backward(values, adjoints);
        Block.Copy(adjoints, forms, FormDerivatives);
        Block.Copy(adjoints + cumulativeHazardOffset, risks, CumulativeHazardDerivatives);
        Block.Copy(adjoints + hazardOffset, 1, HazardDerivatives);
    }

    private Recording Record(int risk, Func<RowVariables, Variable> logLikelihood)
    {
        var tape = new Tape<T>();
        var hazardForms = tape.NewVariables(risks);
        var spreadForms = tape.NewVariables(forms - risks);
        var cumulativeHazards = tape.NewVariables(risks);
        var hazard = tape.NewVariable();
        Debug.Assert(cumulativeHazards[0].Offset == cumulativeHazardOffset && hazard.Offset == hazardOffset);

        var logRelative = Array.ConvertAll(hazardForms, form => form.Clamp(Lanes.MinExponent, MaxLogRelativeHazard));
        var result = logLikelihood(new RowVariables(risk, logRelative, cumulativeHazards, spreadForms));
        if (risk >= 0)
            result = result + logRelative[risk] + (hazard + LeastHazard).Log();
        return new Recording(tape, result.Offset);
    }

    /// <summary>One outcome's tape, and where it leaves the log-likelihood.</summary>
    private readonly record struct Recording(Tape Tape, int ResultOffset);
}
