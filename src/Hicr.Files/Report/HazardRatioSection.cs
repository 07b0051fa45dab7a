using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>The model's hazard ratios beside the classical ones.</summary>
internal static class HazardRatioSection
{
    public static Html? Write(ReportContent content)
    {
        var best = content.Best;
        var hasCovariates = content.Data.Covariates.Count > 0;
        var hasFrailties = best.Coefficients.Any(coefficient =>
            coefficient is { Term: Covariate.Frailty, Beta: not 0 }
        );
        if (!hasCovariates && !hasFrailties && best.Spreads.Count == 0)
            return null;

        var html = new Html("hazard-ratios", "Hazard ratios");
        html.Paragraph(Introduction(content, hasFrailties));
        if (hasCovariates)
            html.Figure(ForestFigure.Draw(content.Result, content.IsIndicator, content.Labels));

        var shown = best.Coefficients.Where(coefficient => hasFrailties || coefficient.Term != Covariate.Frailty);
        foreach (var risk in shown.GroupBy(coefficient => coefficient.Risk))
            html.Table(RiskTable(content, risk.Key, risk));
        if (best.Terms.Count > 0)
            html.Paragraph("The next section shows the effects that are marked †.");
        html.Tables(HeterogeneityTables.Build(content.Result, content.Labels));
        html.Tables(MissingInformation.Tables(content.Result, content.Labels));
        if (ProportionalityTable.Build(content.Result.Classical, content.Labels) is { } tests)
            html.Table(tests);
        return html;
    }

    private static IEnumerable<string> Introduction(ReportContent content, bool hasFrailties)
    {
        // With one class, nobody differs in the way that the model allows.
        if (content.Best.Classes > 1 || !content.HasClasses)
            yield return content.Family.Description;

        var classical = content.Result.Classical;
        if (classical?.FineGray.Count > 0)
        {
            yield return "Fine–Gray's are ratios of subdistribution hazards: they describe cumulative incidence, "
                + "and need not agree with the others.";
        }

        if (classical?.FineGrayLeftOut is { } reason)
            yield return reason;
        if (hasFrailties)
        {
            yield return $"The row {Covariate.Frailty} compares a class with class 1, "
                + "for a person with average covariates.";
        }
    }

    /// <summary>A row for each term, and a column for each class and each classical method.</summary>
    private static CaptionedTable RiskTable(ReportContent content, string risk, IEnumerable<Coefficient> coefficients)
    {
        var result = content.Result;
        var methods = result.Classical.Methods();
        var classNames = Enumerable.Range(1, result.Best.Classes).Select(number => $"class {number}");
        var modelNames = result.Best.Classes == 1 ? ["model"] : classNames;

        List<string[]> rows = [];
        foreach (var term in coefficients.GroupBy(coefficient => coefficient.Term))
        {
            var classicalRatios = methods.Select(method => ClassicalRatio(method, risk, term.Key));
            rows.Add([
                RatioText.Label(content.Labels.Term(term.Key), term.First().Incomplete),
                .. term.Select(RatioText.Format),
                .. classicalRatios,
            ]);
        }

        // A table may be copied by itself, so it explains its own mark.
        var note = coefficients.Any(coefficient => coefficient.Incomplete) ? $" {RatioText.IncompleteNote}" : "";
        return new CaptionedTable(
            $"{content.Labels.RiskTitle(risk)}: hazard ratios for one unit of each covariate, "
                + $"with 95% intervals.{note}",
            ["covariate", .. modelNames, .. methods.Select(method => method.Name)],
            rows
        );
    }

    /// <summary>Empty for the frailty, which the classical methods lack.</summary>
    private static string ClassicalRatio(ClassicalMethod method, string risk, string term)
    {
        var match = method.Coefficients.FirstOrDefault(slope => slope.Risk == risk && slope.Term == term);
        return match is null ? "" : RatioText.Format(match);
    }
}
