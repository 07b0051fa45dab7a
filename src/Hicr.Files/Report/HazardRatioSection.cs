using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Figures;
using Hicr.Files.Output;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>The model's hazard ratios beside the classical ones.</summary>
internal static class HazardRatioSection
{
    public static Html? Write(ReportContent content)
    {
        var (best, methods) = (content.Best, content.Result.Classical.Methods());
        var hasFrailties = best.Coefficients.Any(one => one is { Term: Covariate.Frailty, Beta: not 0 });
        if (content.Data.Covariates.Count == 0 && !hasFrailties && best.Spreads.Count == 0)
            return null;

        var html = new Html("hazard-ratios", "Hazard ratios").Paragraph(
            best.Classes > 1
                ? "Each class has its own hazard ratios, while Cox regression gives one for everybody."
                : null,
            methods.Length > 1
                ? "Fine–Gray's are ratios of subdistribution hazards: they describe cumulative incidence, and need not agree with the others."
                : null,
            content.Result.Classical?.FineGrayLeftOut,
            hasFrailties
                ? $"The row {Covariate.Frailty} compares a class with class 1, for a person with average covariates."
                : null
        );
        if (content.Data.Covariates.Count > 0)
            html.Figure(ForestFigure.Draw(content.Result, content.IsIndicator));
        foreach (
            var risk in best
                .Coefficients.Where(one => hasFrailties || one.Term != Covariate.Frailty)
                .GroupBy(one => one.Risk)
        )
        {
            var terms = risk.GroupBy(one => one.Term).ToList();
            html.Table(
                $"Risk {Named(risk.Key)}: hazard ratios for one unit of each covariate, with 95% intervals.",
                [
                    "covariate",
                    .. terms[0].Select(one => best.Classes == 1 ? "model" : $"class {one.Class}"),
                    .. methods.Select(method => method.Name),
                ],
                terms.Select(term =>
                    (string[])
                        [
                            term.Key,
                            .. term.Select(one =>
                                one is { Term: Covariate.Frailty, Class: 1 }
                                    ? "1 (reference)"
                                    : RatioText.Format(one.HazardRatio, one.Low, one.High)
                            ),
                            .. methods.Select(method =>
                                method.Coefficients.FirstOrDefault(one => one.Risk == risk.Key && one.Term == term.Key)
                                    is { } one
                                    ? ClassicalTable.Ratio(one)
                                    : ""
                            ),
                        ]
                )
            );
        }

        return html.Tables(HeterogeneityTables.Build(content.Result));
    }
}
