using Hicr.Engine.Analyses.Sweep;

namespace Hicr.Engine.Analyses.Results;

/// <summary>What the data say of hidden classes, once the plainer explanations have had their turn.</summary>
internal enum ClassEvidence
{
    /// <summary>The best model with classes clearly beats the best without.</summary>
    Supported,

    /// <summary>The two are too close to tell.</summary>
    Unsettled,

    /// <summary>Classes win among the models without shape terms, and clearly lose once those are allowed.</summary>
    Explained,

    /// <summary>Classes lose either way.</summary>
    None,
}

/// <summary>The verdict on classes, as result.json holds it.</summary>
/// <param name="Classes">What the lead amounts to.</param>
/// <param name="Lead">The best score without classes less the best with them, terms allowed on both sides.</param>
internal sealed record Verdict(ClassEvidence Classes, double Lead)
{
    /// <summary>Null if only one side was tried.</summary>
    public static Verdict? Judge(FitSettings settings, SweepOutcome outcome)
    {
        if (Accounts.Find(settings.Contenders(outcome.Grid, outcome.Shaped), settings.Criterion) is not { } accounts)
            return null;
        if (accounts.AreUnsettled)
            return new Verdict(ClassEvidence.Unsettled, accounts.Lead);
        if (accounts.Lead > 0)
            return new Verdict(ClassEvidence.Supported, accounts.Lead);

        var winWithoutTerms = Accounts.Find(outcome.Grid, settings.Criterion)?.Lead > 0;
        return new Verdict(winWithoutTerms ? ClassEvidence.Explained : ClassEvidence.None, accounts.Lead);
    }
}
