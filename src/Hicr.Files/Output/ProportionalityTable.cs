using Hicr.Engine.Analyses.Results;
using Hicr.Files.Report;
using static System.FormattableString;

namespace Hicr.Files.Output;

/// <summary>The tests of proportional hazards in Cox regression, for the report.</summary>
internal static class ProportionalityTable
{
    /// <summary>Null if nothing could be tested.</summary>
    public static CaptionedTable? Build(ClassicalResult? classical, Labels labels)
    {
        if (classical?.ProportionalHazards is not { Count: > 0 } checks)
            return null;

        return new CaptionedTable(
            "Tests of proportional hazards in Cox regression, as by cox.zph in R. "
                + "A small p says that an effect changes with time, which hidden classes or frailty can also cause.",
            ["risk and covariate", "χ²", "df", "p"],
            [.. checks.Select(check => Cells(check, labels))]
        );
    }

    private static string[] Cells(ProportionalityCheck check, Labels labels)
    {
        var p = check.P < 0.001 ? "< 0.001" : Invariant($"{check.P:0.000}");
        var name = $"{labels.BareRisk(check.Risk)}: {labels.Column(check.Term)}";
        return [name, Invariant($"{check.ChiSquare:0.00}"), $"{check.Degrees}", p];
    }
}
