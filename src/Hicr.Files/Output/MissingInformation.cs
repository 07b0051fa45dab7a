using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>The fraction of missing information of each coefficient, which only a fit with imputations has.</summary>
internal static class MissingInformation
{
    /// <summary>The last column of a CSV file of coefficients, if it has one for this.</summary>
    public static string[] Header(DataSummary data) => data.Imputations is null ? [] : ["fmi"];

    public static CsvWriter Fmi(this CsvWriter csv, DataSummary data, double? fraction) =>
        data.Imputations is null ? csv : csv.Number(fraction);

    /// <summary>
    /// For the terminal and the report: a row for each risk and covariate, and a column for each class and for Cox.
    /// </summary>
    public static IEnumerable<CaptionedTable> Tables(AnalysisResult result, Labels labels)
    {
        if (result.Data.Imputations is not { } imputations || result.Data.Covariates.Count == 0)
            yield break;

        List<string[]> rows = [];
        var slopes = result.Best.Coefficients.Where(coefficient => coefficient.Term != Covariate.Frailty);
        foreach (var byClass in slopes.GroupBy(coefficient => (coefficient.Risk, coefficient.Term)))
        {
            var (risk, term) = byClass.Key;
            var cox = result.Classical?.Cox.FirstOrDefault(other => other.Risk == risk && other.Term == term);
            var name = $"{labels.BareRisk(risk)}: {labels.Term(term)}";
            rows.Add([name, .. byClass.Select(coefficient => Format(coefficient.Fmi)), Format(cox?.Fmi)]);
        }

        var classes = Enumerable.Range(1, result.Best.Classes).Select(number => $"class {number}");
        yield return new CaptionedTable(
            $"The fraction of missing information, from {imputations.Count} imputations: the share of each "
                + "coefficient's variance that is due to the missing values.",
            ["risk and covariate", .. result.Best.Classes == 1 ? ["model"] : classes, "Cox"],
            rows
        );
    }

    private static string Format(double? fraction) => fraction is { } known ? $"{known:0.00}" : "–";
}
