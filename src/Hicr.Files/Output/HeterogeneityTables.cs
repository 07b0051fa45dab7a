using Hicr.Engine.Analyses.Results;

namespace Hicr.Files.Output;

/// <summary>A table of text whose first column holds labels.</summary>
internal sealed record CaptionedTable(string Caption, string[] Header, IReadOnlyList<string[]> Rows);

/// <summary>How people differ under the models that say more about it than classes' sizes, for the terminal and the report alike.</summary>
internal static class HeterogeneityTables
{
    // Below this standard deviation a correlation is a ratio of two roundings.
    private const double LeastSpread = 0.01;

    public static IEnumerable<CaptionedTable> Build(AnalysisResult result)
    {
        var (best, risks) = (result.Best, result.Data.Risks);
        if (best.Spreads.Count > 0)
        {
            yield return new(
                best.Covariance is null
                    ? "How people differ: the standard deviation (± error) of the factor that multiplies each hazard."
                    : "How people differ: the standard deviation (± error) between people of the log frailty, and of each log hazard ratio "
                        + "for one standard deviation of its covariate. The hazard ratios are the median person's.",
                ["term", .. risks.Select(risk => $"risk {risk}")],
                [
                    .. best
                        .Spreads.GroupBy(one => one.Term)
                        .Select(term =>
                            (string[])
                                [
                                    term.Key,
                                    .. term.Select(one => $"{one.Sd:0.00}{(one.Se is { } se ? $" ± {se:0.00}" : "")}"),
                                ]
                        ),
                ]
            );
        }

        if (best.Covariance is { } covariance && risks.Count > 1)
        {
            var terms = covariance.Length / risks.Count;
            yield return new(
                "Correlations between the risks' log frailties.",
                ["risk", .. risks],
                [
                    .. risks.Select(
                        (risk, r) =>
                            (string[])[risk, .. risks.Select((_, s) => Correlation(covariance, r * terms, s * terms))]
                    ),
                ]
            );
        }

        if (best.Memberships.Count > 0)
        {
            yield return new(
                "Who is in which class: odds ratios against class 1, for one unit of each covariate.",
                ["covariate", .. Enumerable.Range(2, best.Classes - 1).Select(l => $"class {l}")],
                [
                    .. best
                        .Memberships.GroupBy(one => one.Term)
                        .Select(term =>
                            (string[])
                                [term.Key, .. term.Select(one => RatioText.Format(one.OddsRatio, one.Low, one.High))]
                        ),
                ]
            );
        }
    }

    private static string Correlation(double[][] covariance, int i, int j) =>
        Math.Min(covariance[i][i], covariance[j][j]) < LeastSpread * LeastSpread
            ? "no spread"
            : $"{covariance[i][j] / Math.Sqrt(covariance[i][i] * covariance[j][j]):0.00}";
}
