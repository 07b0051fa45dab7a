using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>How people differ, beyond the sizes of classes: tables for the terminal and the report alike.</summary>
internal static class HeterogeneityTables
{
    /// <summary>Below this standard deviation a correlation is only a ratio of rounding errors.</summary>
    private const double LeastSpread = 0.01;

    private const string FactorSpreadCaption =
        "How people differ: the standard deviation (± error) of the factor that multiplies each hazard.";

    private const string FrailtySpreadCaption =
        "How people differ: the standard deviation (± error) between people of the log frailty.";

    private const string SlopeSpreadCaption =
        "How people differ: the standard deviation (± error) between people of the log frailty, and of each log "
        + "hazard ratio for one standard deviation of its covariate. The hazard ratios are the median person's.";

    /// <summary>The tables that the winning model has estimates for, which may be none.</summary>
    public static IEnumerable<CaptionedTable> Build(AnalysisResult result, Labels labels)
    {
        var best = result.Best;
        var risks = result.Data.Risks;
        if (best.Spreads.Count > 0)
            yield return SpreadTable(best, risks, labels);
        if (best.Covariance is { } covariance && risks.Count > 1)
            yield return CorrelationTable(covariance, [.. risks.Select(labels.BareRisk)]);
        if (best.Memberships.Count > 0)
            yield return MembershipTable(best, labels);
    }

    private static CaptionedTable SpreadTable(BestModel best, IReadOnlyList<string> risks, Labels labels)
    {
        List<string[]> rows = [];
        foreach (var term in best.Spreads.GroupBy(spread => spread.Term))
            rows.Add([labels.Term(term.Key), .. term.Select(FormatSpread)]);

        return new CaptionedTable(SpreadCaption(best), ["term", .. risks.Select(labels.Risk)], rows);
    }

    private static string SpreadCaption(BestModel best)
    {
        var isGaussian = best.Covariance is not null;
        if (!isGaussian)
            return FactorSpreadCaption;
        var slopesVary = best.Spreads.Any(spread => spread.Term != Covariate.Frailty);
        return slopesVary ? SlopeSpreadCaption : FrailtySpreadCaption;
    }

    private static string FormatSpread(Spread spread) =>
        spread.Se is { } error ? $"{spread.Sd:0.00} ± {error:0.00}" : $"{spread.Sd:0.00}";

    private static CaptionedTable CorrelationTable(double[][] covariance, IReadOnlyList<string> risks)
    {
        // The covariance is ordered by risk and then by term, with the frailty first.
        var termsPerRisk = covariance.Length / risks.Count;
        int[] frailties = [.. Enumerable.Range(0, risks.Count).Select(r => r * termsPerRisk)];

        List<string[]> rows = [];
        foreach (var (r, risk) in risks.Index())
            rows.Add([risk, .. frailties.Select(other => FormatCorrelation(covariance, frailties[r], other))]);
        return new CaptionedTable("Correlations between the risks' log frailties.", ["risk", .. risks], rows);
    }

    /// <summary>C_ij / √(C_ii·C_jj).</summary>
    private static string FormatCorrelation(double[][] covariance, int i, int j)
    {
        if (Math.Min(covariance[i][i], covariance[j][j]) < LeastSpread * LeastSpread)
            return "no spread";
        return $"{covariance[i][j] / Math.Sqrt(covariance[i][i] * covariance[j][j]):0.00}";
    }

    private static CaptionedTable MembershipTable(BestModel best, Labels labels)
    {
        List<string[]> rows = [];
        foreach (var term in best.Memberships.GroupBy(effect => effect.Term))
        {
            var oddsRatios = term.Select(effect => RatioText.Format(effect.OddsRatio, effect.Low, effect.High));
            rows.Add([labels.Term(term.Key), .. oddsRatios]);
        }

        var classNames = Enumerable.Range(2, best.Classes - 1).Select(number => $"class {number}");
        var caption = "Who is in which class: odds ratios against class 1, for one unit of each covariate.";
        return new CaptionedTable(caption, ["covariate", .. classNames], rows);
    }
}
