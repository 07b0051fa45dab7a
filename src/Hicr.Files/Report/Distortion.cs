using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>Says how far the competing risks distort the primary risk in one group, at its quoted time.</summary>
internal sealed class Distortion(DataSummary data, ObservedGroup group, Labels labels)
{
    /// <summary>Half a percentage point.</summary>
    public const double NegligibleGap = 0.005;

    /// <summary>To be negligible, a gap must also be within this share of the risk itself, which may be rare.</summary>
    private const double NegligibleShareOfRisk = 0.05;

    private const int PrimaryRisk = 0;
    private const string IntervalPrefix = "95% interval ";

    private readonly int timeIndex = QuotedTime.FindIndex(group);

    /// <summary>Crude less decontaminated survival: above 0 is false protectivity, below 0 false exposure.</summary>
    public Estimate Gap => Fitted(CurveKind.SurvivalGap);

    private double Time => group.Fitted.Times[timeIndex];

    private string When => labels.When(Time);

    /// <summary>Which way the distortion goes, how large it is, and whether it can be told from chance.</summary>
    public string Verdict()
    {
        var gap = Gap;
        if (double.IsNaN(gap.Value))
        {
            return $"The model leaves nobody free of events at {When}, "
                + "so crude and decontaminated risk cannot be compared there.";
        }

        var size = gap.Value < 0 ? new Estimate(-gap.Value, -gap.High, -gap.Low) : gap;
        var amount = $"{PercentagePoints(size.Value)} percentage points{Interval(size, IntervalPrefix)}";
        if (size.Value <= Math.Min(NegligibleGap, NegligibleShareOfRisk * DecontaminatedRisk().Value))
        {
            return $"Competing risks hardly change the estimate of {labels.PrimaryAsRisk}: "
                + $"at {When} the crude and the decontaminated risk differ by {amount}.";
        }

        var direction =
            gap.Value > 0 ? "smaller than it is (false protectivity)" : "larger than it is (false exposure)";
        var effect = $"make {labels.PrimaryAsRisk} look {direction}, by {amount} at {When}";
        if (size.Low > 0)
            return $"Competing risks {effect}.";

        var doubt = double.IsNaN(size.Low)
            ? "without error bars this cannot be told from chance"
            : "the data are also compatible with no distortion";
        return $"Competing risks may {effect}, but {doubt}.";
    }

    /// <summary>The chance of the primary risk by Kaplan–Meier, by the crude curve, and decontaminated.</summary>
    public string CompareRisks()
    {
        var observedRisk = 1 - group.Observed.KaplanMeier(PrimaryRisk, Time).Value;
        var observed = $"Kaplan–Meier puts the chance of {labels.Primary} by {When} at {Percent(observedRisk)}";
        var risk = DecontaminatedRisk();
        var decontaminated = Percent(risk.Value) + Interval(risk, IntervalPrefix);
        if (data.Risks.Count == 1)
            return $"{observed}, and the model at {decontaminated}.";

        var crude = Percent(1 - Fitted(CurveKind.CrudeSurvival).Value);
        return $"{observed}, and the model's crude curve at {crude}. "
            + $"With the other risks removed it would be {decontaminated}.";
    }

    private Estimate DecontaminatedRisk() => Fitted(CurveKind.DecontaminatedSurvival).Complement();

    private Estimate Fitted(CurveKind kind) => group.Fitted.At(kind, PrimaryRisk, timeIndex);
}
