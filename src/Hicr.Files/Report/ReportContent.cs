using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.Sensitivity;
using Hicr.Engine.Models.Catalog;
using Hicr.Files.Figures;
using Hicr.Files.Input;

namespace Hicr.Files.Report;

/// <summary>All that the report's sections are made from. The class probabilities come as [class][row].</summary>
internal sealed record ReportContent(
    AnalysisResult Result,
    Dataset Dataset,
    CohortCurves Curves,
    CohortSensitivity Sensitivity,
    BothAccounts Accounts,
    IReadOnlyList<ShapeEffect> Effects,
    double[][] ClassProbabilities,
    ReportOptions Options
)
{
    public DataSummary Data => Result.Data;

    public BestModel Best => Result.Best;

    public ModelFamily Family => ModelCatalog.Find(Best.Model);

    /// <summary>False where people differ continuously, and not by class.</summary>
    public bool HasClasses => Family.HasClasses;

    public Labels Labels { get; } = new(Result.Data, Options);

    public string Title =>
        Labels.HasPrimaryLabel
            ? $"Competing risks analysis of {Labels.Primary}"
            : $"Competing risks analysis of {Labels.Column(Data.EventColumn)} over {Labels.Column(Data.TimeColumn)}";

    /// <summary>Why the cohort's curves must not be quoted; null if they may.</summary>
    public string? Unquotable => DesignText.Unquotable(Data, Curves.Everybody, Labels);

    public TimeAxis TimeAxis => field ??= new TimeAxis(Data, Labels, Curves.Everybody.Observed);

    public CurveFigures CurveFigures => new(Result, Curves, Labels, TimeAxis);

    /// <summary>For each covariate, whether it is only ever 0 or 1.</summary>
    public bool[] IsIndicator { get; } = FindIndicators(Dataset.Cohort.Intervals);

    /// <summary>The groups of every split, with names such as "sex: female".</summary>
    public IEnumerable<(string Name, ObservedGroup Group)> NamedGroups()
    {
        foreach (var split in Curves.Splits)
        {
            foreach (var group in split.Groups)
                yield return (Labels.Group(split.Column, group.Label), group);
        }
    }

    public static bool[] FindIndicators(Cohort cohort)
    {
        var isIndicator = new bool[cohort.Covariates.Count];
        foreach (var (j, covariate) in cohort.Covariates.Index())
            isIndicator[j] = !cohort
                .Z[j]
                .AsSpan()
                .ContainsAnyExcept(covariate.Standardise(0), covariate.Standardise(1));
        return isIndicator;
    }
}
