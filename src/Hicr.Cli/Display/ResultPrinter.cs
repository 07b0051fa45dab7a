using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Catalog;
using Hicr.Files.Json;
using Hicr.Files.Output;

namespace Hicr.Cli.Display;

/// <summary>Prints a result: the data, the grid, the winning model and the warnings.</summary>
internal static class ResultPrinter
{
    public static void Print(Terminal terminal, AnalysisResult result, bool asJson)
    {
        if (asJson)
        {
            ResultJson.Write(terminal.OutputStream, result);
        }
        else
        {
            DataPrinter.Print(terminal, result.Data);
            PrintGrid(terminal, result);
            PrintClasses(terminal, result);
            PrintHazardRatios(terminal, result);
            TextTable.Print(terminal, HeterogeneityTables.Build(result));
            if (result.Data.CensoringAsRisk)
                terminal.Print(CensoringRisk.Verdict(result.Best.CensoringTest) + "\n");
            ClassicalPrinter.Print(terminal, result);
        }

        foreach (var warning in result.Warnings)
            terminal.Notice($"warning ({warning.Code}): {warning.Message}");
    }

    private static void PrintGrid(Terminal terminal, AnalysisResult result)
    {
        var criterion = result.Settings.Criterion;
        foreach (var model in result.Grid.GroupBy(row => row.Model))
        {
            var hasClasses = ModelCatalog.Find(model.Key).HasClasses;
            terminal.Print(
                $"{(model.First().IsBound ? "An upper bound on " : "")}{criterion.Label()} of {model.Key} by {(hasClasses ? "classes (L) and " : "")}knots (K). "
                    + "Lower is better, and * marks the winner."
            );
            TextTable.Print(
                terminal,
                [
                    "baseline",
                    "K",
                    .. model.Select(row => hasClasses ? $"L = {row.Classes}" : criterion.Label()).Distinct(),
                ],
                model
                    .GroupBy(row => (row.Baseline, row.Knots))
                    .Select(line =>
                        (string[])
                            [
                                Names.Spell(line.Key.Baseline),
                                $"{line.Key.Knots}",
                                .. line.Select(row => $"{Mark(row)}{row.Score(criterion):0.00}"),
                            ]
                    )
            );
        }

        if (result.Grid.Any(row => !row.Converged))
            terminal.Print("? marks a cell whose optimiser did not converge.\n");

        string Mark(GridRow row) =>
            (row.ToCell() == result.Best.ToCell() ? "* " : "")
            + (row.Converged ? "" : "? ")
            + (row.IsBound ? "≤ " : "");
    }

    private static void PrintClasses(Terminal terminal, AnalysisResult result)
    {
        var best = result.Best;
        var classes =
            !ModelCatalog.Find(best.Model).HasClasses ? ""
            : best.Classes == 1 ? "1 class, "
            : $"{best.Classes} classes, ";
        var (atMost, atLeast) = best.IsBound ? ("≤ ", "≥ ") : ("", "");
        terminal.Print(
            $"Best model: {best.Model}, {classes}K = {best.Knots} on the {Names.Spell(best.Baseline)} baseline."
        );
        terminal.Print(
            $"Ψ {atMost}{best.Psi:0.00}, log L {atLeast}{best.LogLikelihood:0.00}, {best.Parameters} parameters, AIC {atMost}{best.Aic:0.0}, BIC {atMost}{best.Bic:0.0}."
        );
        if (best.Restarts > 1)
            terminal.Print($"{best.RestartsAtBest} of {best.Restarts} random starts reached it.");
        if (best.Classes > 1)
            terminal.Print(
                $"Effective number of classes {best.EffectiveClasses:0.00}; entropy {best.Entropy:0.00} (1 would mean that everyone's class is certain)."
            );
        terminal.Print();
        if (best.Classes == 1)
            return;
        TextTable.Print(
            terminal,
            ["class", "share (± error)", "people", .. result.Data.Risks.Select(risk => $"events of {risk}")],
            best.Weights.Select(
                (weight, l) =>
                    (string[])
                        [
                            $"{l + 1}",
                            $"{100 * weight:0.0}%{(best.WeightsSe is { } errors ? $" ± {100 * errors[l]:0.0}" : "")}",
                            $"{weight * result.Data.RowsUsed:0}",
                            .. best.ClassEvents[l].Select(events => $"{events:0}"),
                        ]
            )
        );
    }

    private static void PrintHazardRatios(Terminal terminal, AnalysisResult result)
    {
        foreach (var risk in result.Best.Coefficients.GroupBy(one => one.Risk))
        {
            // A frailty that is fixed in every class says nothing.
            var terms = risk.GroupBy(one => one.Term)
                .Where(term => term.Key != Covariate.Frailty || term.Any(one => one.Beta != 0))
                .ToList();
            if (terms.Count == 0)
                continue;
            terminal.Print(
                $"Risk {risk.Key}: hazard ratios for one unit of each covariate{(result.Best.PointCovariance is null ? "" : ", with 95% intervals")}."
            );
            TextTable.Print(
                terminal,
                [
                    "covariate",
                    .. terms[0].Select(one => result.Best.Classes == 1 ? "hazard ratio" : $"class {one.Class}"),
                ],
                terms.Select(term => (string[])[term.Key, .. term.Select(Describe)])
            );
        }

        if (result.Best.Coefficients.Any(one => one is { Term: Covariate.Frailty, Beta: not 0 }))
            terminal.Print($"{Covariate.Frailty} compares a class with class 1, for a person with average covariates.");

        static string Describe(Coefficient one) =>
            one is { Term: Covariate.Frailty, Class: 1 }
                ? "1 (reference)"
                : RatioText.Format(one.HazardRatio, one.Low, one.High);
    }
}
