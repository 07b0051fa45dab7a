using Hicr.Engine;
using Hicr.Engine.Analyses.Results;

namespace Hicr.Files.Output;

/// <summary>The grid and the coefficients as CSV, under the names that result.json uses.</summary>
internal static class ResultTables
{
    public static void WriteGrid(Stream stream, AnalysisResult result)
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
            "is_bound"
        );
        foreach (var row in result.Grid)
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
                .Text(Logical(row.Converged))
                .Text(Names.Spell(row.StopReason))
                .Text(Logical(row.ToCell() == result.Best.ToCell()))
                .Text(Logical(row.IsBound))
                .EndRow();
        }
    }

    public static void WriteCoefficients(Stream stream, AnalysisResult result)
    {
        using var csv = new CsvWriter(stream);
        csv.Header("class", "risk", "term", "beta", "se", "hazard_ratio", "low", "high");
        foreach (var one in result.Best.Coefficients)
            csv.Number(one.Class)
                .Text(one.Risk)
                .Text(one.Term)
                .Number(one.Beta)
                .Number(one.Se)
                .Number(one.HazardRatio)
                .Number(one.Low)
                .Number(one.High)
                .EndRow();
    }

    // The spelling that both R and Excel read as a logical value.
    private static string Logical(bool value) => value ? "TRUE" : "FALSE";
}
