using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Models.Catalog;
using Hicr.Files.Figures;
using Hicr.Files.Input;

namespace Hicr.Files.Report;

/// <summary>All that the report's sections are made from. The class probabilities come as [class][row].</summary>
internal sealed record ReportContent(
    AnalysisResult Result,
    Dataset Dataset,
    CohortCurves Curves,
    double[][] ClassProbabilities,
    string? Command
)
{
    public DataSummary Data => Result.Data;

    public BestModel Best => Result.Best;

    /// <summary>False where people differ continuously, and not by class.</summary>
    public bool HasClasses => ModelCatalog.Find(Best.Model).HasClasses;

    public CurveFigures CurveFigures { get; } = new(Result, Curves);

    /// <summary>For each covariate, whether it is only ever 0 or 1.</summary>
    public bool[] IsIndicator { get; } =
    [
        .. Dataset.Cohort.Covariates.Select(
            (covariate, j) =>
                !Dataset.Cohort.Z[j].AsSpan().ContainsAnyExcept(covariate.Standardise(0), covariate.Standardise(1))
        ),
    ];

    /// <summary>The place of the time that a group's numbers are quoted at: the last round one with a tenth of its largest risk set, and ten people.</summary>
    public static int QuotedTime(ObservedGroup group)
    {
        var atRisk = Array.ConvertAll(group.Fitted.Times, group.Observed.AtRisk);
        var enough = Math.Min(atRisk.Max(), Math.Max(10, atRisk.Max() / 10.0));
        var (times, last) = (
            group.Fitted.Times,
            Math.Max(Array.FindLastIndex(atRisk, people => people >= enough), Math.Min(1, atRisk.Length - 1))
        );
        var step = TimeGrid.RoundStep((times[last] - times[0]) / 10);
        return
            Array.FindLastIndex(times, last, time => Math.Abs(Math.IEEERemainder(time / step, 1)) < 1e-9)
                is > 0
                    and var round
            ? round
            : last;
    }
}
