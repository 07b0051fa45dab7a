using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Catalog;
using Hicr.Files.Json;
using Hicr.Files.Output;
using Hicr.Files.Report;

namespace Hicr.Cli.Display;

/// <summary>Prints a result: the verdict, the data, the grid, the winning model and the warnings.</summary>
internal static class ResultPrinter
{
    public static void Print(Terminal terminal, ReportContent content, bool asJson)
    {
        var result = content.Result;
        if (asJson)
            ResultJson.Write(terminal.OutputStream, result);
        else
            PrintText(terminal, content);

        foreach (var warning in result.Warnings)
            terminal.Notice($"warning ({warning.Code}): {warning.Message}");
    }

    private static void PrintText(Terminal terminal, ReportContent content)
    {
        var result = content.Result;
        var names = new Labels(result.Data);
        string?[] verdict = [.. VerdictText.Sentences(result, names), content.Accounts.Sentence(names)];
        terminal.Print(string.Join('\n', verdict.OfType<string>()) + "\n");
        DataPrinter.Print(terminal, result.Data);
        if (result.Heap is { } heap)
            terminal.Print($"{heap.Describe(result.Data)} The model gives each risk a jump there.\n");
        PrintGrid(terminal, result, names);
        PrintWinner(terminal, result.Best, names);
        if (result.Best.Classes > 1)
            PrintClassSizes(terminal, result);
        PrintHazardRatios(terminal, result.Best);
        TextTable.Print(terminal, content.Effects.Select(effect => ShapeTables.Build(effect, names)));
        TextTable.Print(terminal, HeterogeneityTables.Build(result, names));
        TextTable.Print(terminal, MissingInformation.Tables(result, names));
        if (DesignText.Curves(result.Data) is { } meaning)
            terminal.Print(meaning);
        if (result.Data.CensoringAsRisk)
            terminal.Print(CensoringRisk.Verdict(result.Best.CensoringTest) + "\n");
        ClassicalPrinter.Print(terminal, result);
    }

    private static void PrintGrid(Terminal terminal, AnalysisResult result, Labels names)
    {
        var models = result.Grid.Select(row => row.Model).Distinct().Select(ModelCatalog.Find);
        TextTable.Print(terminal, models.Select(model => GridTable(result, model)));
        if (result.Grid.Any(row => !row.Converged))
            terminal.Print("? marks a cell whose optimiser did not converge.\n");
        if (result.Grid.Any(row => row.SearchedLightly))
            terminal.Print(
                "~ marks a cell that is far behind, and was searched lightly. --restarts 20 searches all in full.\n"
            );
        if (result.Shaped.Count > 0)
            TextTable.Print(terminal, [ShapeTables.BestWithTerms(result, names)]);
        if (result.Settings.Shapes == ShapeList.Auto && result.Data.Covariates.Count > TermOffer.MostPairedCovariates)
            terminal.Print(
                $"Pairs were offered only among the {TermOffer.MostPairedCovariates} strongest covariates, "
                    + "which the report names.\n"
            );
    }

    /// <summary>One model's scores, with a line for each baseline and K, and a column for each L.</summary>
    private static CaptionedTable GridTable(AnalysisResult result, ModelFamily model)
    {
        var criterion = result.Settings.Criterion.Label();
        var quantity = model.IsBound ? $"An upper bound on {criterion}" : criterion;
        var axes = model.HasClasses ? "classes (L) and knots (K)" : "knots (K)";
        var caption = $"{quantity} of {model.Name} by {axes}. Lower is better, and * marks the winner.";

        var fits = result.Grid.Where(fit => fit.Model == model.Name).ToList();
        int[] classCounts = [.. fits.Select(fit => fit.Classes).Distinct()];
        var columns = model.HasClasses ? classCounts.Select(classes => $"L = {classes}") : [criterion];
        List<string[]> rows = [];
        foreach (var line in fits.GroupBy(fit => (fit.Baseline, fit.Knots)).OrderBy(line => line.Key))
        {
            // Where the grid has widened itself, some cells were not worth fitting.
            var cells = classCounts.Select(classes => line.FirstOrDefault(fit => fit.Classes == classes));
            var scores = cells.Select(fit => fit is null ? "" : MarkedScore(result, fit));
            rows.Add([Names.Spell(line.Key.Baseline), $"{line.Key.Knots}", .. scores]);
        }

        return new CaptionedTable(caption, ["baseline", "K", .. columns], rows);
    }

    private static string MarkedScore(AnalysisResult result, GridRow fit)
    {
        var winner = fit.IsSameFit(result.Best) ? "* " : "";
        var unconverged = fit.Converged ? "" : "? ";
        var light = fit.SearchedLightly ? "~ " : "";
        var bound = fit.IsBound ? "≤ " : "";
        return $"{winner}{unconverged}{light}{bound}{fit.Score(result.Settings.Criterion):0.00}";
    }

    private static void PrintWinner(Terminal terminal, BestModel best, Labels names)
    {
        var model = best.Model;
        if (ModelCatalog.Find(best.Model).HasClasses)
            model += best.Classes == 1 ? ", 1 class" : $", {best.Classes} classes";
        terminal.Print($"Best model: {model}, K = {best.Knots} on the {Names.Spell(best.Baseline)} baseline.");
        if (best.Terms.Count > 0)
            terminal.Print($"In it, {VerdictText.Needs(best.Terms, names)}.");

        var atMost = best.IsBound ? "≤ " : "";
        var atLeast = best.IsBound ? "≥ " : "";
        terminal.Print(
            $"Ψ {atMost}{best.Psi:0.00}, log L {atLeast}{best.LogLikelihood:0.00}, {best.Parameters} parameters, "
                + $"AIC {atMost}{best.Aic:0.0}, BIC {atMost}{best.Bic:0.0}."
        );
        if (best.Restarts > 1)
            terminal.Print($"{best.RestartsAtBest} of {best.Restarts} random starts reached it.");
        if (best.Classes > 1)
        {
            terminal.Print(
                $"Effective number of classes {best.EffectiveClasses:0.00}; "
                    + $"entropy {best.Entropy:0.00} (1 would mean that everyone's class is certain)."
            );
        }

        terminal.Print();
    }

    private static void PrintClassSizes(Terminal terminal, AnalysisResult result)
    {
        var best = result.Best;
        List<string[]> rows = [];
        foreach (var (latentClass, weight) in best.Weights.Index())
        {
            var error = best.WeightsSe is { } errors ? $" ± {100 * errors[latentClass]:0.0}" : "";
            var people = best.ClassPeople![latentClass];
            var eventsByRisk = best.ClassEvents[latentClass].Select(events => $"{events:0}");
            rows.Add([$"{latentClass + 1}", $"{100 * weight:0.0}%{error}", $"{people:0}", .. eventsByRisk]);
        }

        var eventNames = result.Data.Risks.Select(risk => $"events of {risk}");
        TextTable.Print(terminal, ["class", "share (± error)", "people", .. eventNames], rows);
    }

    private static void PrintHazardRatios(Terminal terminal, BestModel best)
    {
        var intervals = best.PointCovariance is null ? "" : ", with 95% intervals";
        var classNames = Enumerable.Range(1, best.Classes).Select(number => $"class {number}");
        string[] header = best.Classes == 1 ? ["covariate", "hazard ratio"] : ["covariate", .. classNames];
        foreach (var risk in best.Coefficients.GroupBy(coefficient => coefficient.Risk))
        {
            var rows = HazardRatioRows(risk).ToList();
            if (rows.Count == 0)
                continue;
            terminal.Print($"Risk {risk.Key}: hazard ratios for one unit of each covariate{intervals}.");
            TextTable.Print(terminal, header, rows);
        }

        if (best.Terms.Count > 0)
            terminal.Print(RatioText.IncompleteNote + "\n");
        if (best.Coefficients.Any(IsEstimatedFrailty))
            terminal.Print($"{Covariate.Frailty} compares a class with class 1, for a person with average covariates.");
    }

    private static IEnumerable<string[]> HazardRatioRows(IEnumerable<Coefficient> coefficients)
    {
        foreach (var term in coefficients.GroupBy(coefficient => coefficient.Term))
        {
            // A frailty that is fixed in every class says nothing.
            if (term.Key != Covariate.Frailty || term.Any(IsEstimatedFrailty))
                yield return [RatioText.Label(term.Key, term.First().Incomplete), .. term.Select(RatioText.Format)];
        }
    }

    private static bool IsEstimatedFrailty(Coefficient coefficient) =>
        coefficient.Term == Covariate.Frailty && coefficient.Beta != 0;
}
