using Hicr.Engine;
using Hicr.Engine.Analyses.Results;

namespace Hicr.Files.Output;

/// <summary>The grid and the coefficients as CSV, under the names that result.json uses.</summary>
internal static class ResultTables
{
    /// <summary>
    /// The fits without shape terms. A winner that has some comes last, so that one row is always best.
    /// </summary>
    public static void WriteGrid(Stream stream, AnalysisResult result) =>
        WriteFits(stream, [.. result.Grid, .. result.Shaped.Where(result.Best.IsSameFit)], result.Best);

    public static void WriteShaped(Stream stream, AnalysisResult result) =>
        WriteFits(stream, result.Shaped, result.Best);

    public static void WriteCoefficients(Stream stream, AnalysisResult result)
    {
        using var csv = new CsvWriter(stream);
        csv.Header([
            "class",
            "risk",
            "term",
            "beta",
            "se",
            "hazard_ratio",
            "low",
            "high",
            "incomplete",
            .. BetaScales.Header,
            .. MissingInformation.Header(result.Data),
        ]);
        foreach (var coefficient in result.Best.Coefficients)
        {
            var sd = result.Data.SdOf(coefficient.Term);
            csv.Number(coefficient.Class)
                .Text(coefficient.Risk)
                .Text(coefficient.Term)
                .Number(coefficient.Beta)
                .Number(coefficient.Se)
                .Number(coefficient.HazardRatio)
                .Number(coefficient.Low)
                .Number(coefficient.High)
                .Logical(coefficient.Incomplete)
                .Number(coefficient.Beta / sd)
                .Number(coefficient.Se / sd)
                .Number(coefficient.Beta)
                .Number(coefficient.Se)
                .Fmi(result.Data, coefficient.Fmi)
                .EndRow();
        }
    }

    private static void WriteFits(Stream stream, IEnumerable<GridRow> fits, BestModel best)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(
            "model",
            "baseline",
            "classes",
            "knots",
            "psi",
            "log_likelihood",
            "parameters",
            "aic",
            "bic",
            "effective_classes",
            "entropy",
            "restarts",
            "restarts_at_best",
            "converged",
            "stop_reason",
            "best",
            "is_bound",
            "shapes",
            "searched_lightly"
        );
        foreach (var row in fits)
        {
            csv.Text(row.Model)
                .Text(Names.Spell(row.Baseline))
                .Number(row.Classes)
                .Number(row.Knots)
                .Number(row.Psi)
                .Number(row.LogLikelihood)
                .Number(row.Parameters)
                .Number(row.Aic)
                .Number(row.Bic)
                .Number(row.EffectiveClasses)
                .Number(row.Entropy)
                .Number(row.Restarts)
                .Number(row.RestartsAtBest)
                .Logical(row.Converged)
                .Text(Names.Spell(row.StopReason))
                .Logical(row.IsSameFit(best))
                .Logical(row.IsBound)
                .Text(ShapeTables.Summary(row.Terms))
                .Logical(row.SearchedLightly)
                .EndRow();
        }
    }
}
