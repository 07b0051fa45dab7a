namespace Hicr.Engine.Inference.Curves;

/// <summary>The curves that each risk has, in the order of the tables' columns.</summary>
internal enum CurveKind
{
    /// <summary>Survival if this were the only risk (S̃).</summary>
    DecontaminatedSurvival,

    /// <summary>exp(−∫ crude hazard), which is what Kaplan–Meier estimates.</summary>
    CrudeSurvival,

    /// <summary>The chance of having had the event, with the other risks at work (F).</summary>
    CumulativeIncidence,

    /// <summary>The hazard if this were the only risk.</summary>
    DecontaminatedHazard,

    /// <summary>The hazard among those who have had no event of any risk.</summary>
    CrudeHazard,

    /// <summary>λ, without covariates or frailty.</summary>
    BaseHazard,

    /// <summary>Crude less decontaminated survival: above 0 is false protectivity, below 0 false exposure.</summary>
    SurvivalGap,
}
