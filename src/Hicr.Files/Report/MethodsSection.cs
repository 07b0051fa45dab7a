using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>The rows used, a paragraph for a manuscript, and the command that repeats the run.</summary>
internal static class MethodsSection
{
    /// <summary>An em space, which a browser does not collapse.</summary>
    private const string Indent = "\u2003";

    public static Html Write(ReportContent content)
    {
        var result = content.Result;
        var html = new Html("methods", "Data and methods");
        var ofEach = result.Data.Imputations is null ? "" : ", in each imputation";
        html.Table(
            $"Rows used and left out{ofEach}. A row may lack several values.",
            ["", "rows"],
            RowCounts(result.Data)
        );

        html.Heading("For a manuscript");
        html.Paragraph([.. People(result.Data), .. Model(content), .. Selection(result), .. Comparisons(result)]);
        html.Paragraph(
            "Reference: van Baardewijk, Garmo, Van Hemelrijck, Holmberg and Coolen (2013).",
            "Generic solution of the heterogeneity-induced competing risk problem in survival analysis."
        );

        html.Heading("To repeat this analysis");
        return content.Command is null
            ? html.Paragraph("The options are in result.json, under “settings” and “data”.")
            : html.Code(content.Command);
    }

    private static IEnumerable<string[]> RowCounts(DataSummary data)
    {
        yield return ["read", $"{data.RowsRead}"];
        yield return ["left out", $"{data.RowsRead - data.RowsUsed}"];
        foreach (var missing in data.Missing)
            yield return [$"{Indent}{missing.Column} missing", $"{missing.Rows}"];
        foreach (var loss in data.LostByOutcome ?? [])
            yield return
            [
                $"{Indent}incomplete, of the {loss.Rows} with outcome {Named(loss.Value)}",
                $"{loss.LeftOut}",
            ];
        if (data.RowsNotAtRisk > 0)
            yield return [$"{Indent}without time at risk", $"{data.RowsNotAtRisk}"];
        if (data.RowsOfNoWeight > 0)
            yield return [$"{Indent}with a frequency or weight of 0", $"{data.RowsOfNoWeight}"];
        yield return ["used", $"{data.RowsUsed}"];
        if (data.People is not null)
            yield return ["people in those rows", $"{data.People}"];
        yield return [$"{Indent}censored", $"{data.Censored}"];
        foreach (var (r, risk) in data.Risks.Index())
        {
            var primary = r == 0 ? " (primary)" : "";
            yield return [$"{Indent}risk {Named(risk)}{primary}", $"{data.Events[r]}"];
        }
    }

    private static IEnumerable<string> People(DataSummary data)
    {
        List<string> leftOut = [];
        if (data.RowsIncomplete > 0)
            leftOut.Add($"{data.RowsIncomplete} with missing values");
        if (data.RowsNotAtRisk > 0)
            leftOut.Add($"{data.RowsNotAtRisk} without time at risk");
        var rows = data.People is null ? "" : "rows: ";
        yield return leftOut.Count > 0
            ? $"We analysed {data.PeopleUsed} people, after leaving out {rows}{List(leftOut)}."
            : $"We analysed {data.PeopleUsed} people.";

        var events = data.Risks.Select(
            (risk, r) => $"{Count(data.Events[r], "event", "events")} of risk {Named(risk)}"
        );
        yield return data.CensoringAsRisk
            ? $"There were {List(events)}, the last of which is censoring, modelled as a risk."
            : $"There were {List(events)}, and {data.Censored} were censored.";

        if (data.EntryColumn is not null)
        {
            yield return $"People were at risk from their own entry ({data.EntryColumn}), "
                + "to allow for left truncation.";
        }

        if (data.From is { } from)
            yield return $"Nobody counted as at risk before {data.TimeColumn} = {Number(from)}.";

        foreach (var sentence in DesignText.Methods(data))
            yield return sentence;

        var covariates = data.Columns.Select(column =>
            column.Reference is null ? column.Name : $"{column.Name} (reference {column.Reference})"
        );
        yield return data.Columns.Count == 0 ? "No covariates were used." : $"We adjusted for {List(covariates)}.";
    }

    private static IEnumerable<string> Model(ReportContent content)
    {
        var model = content.Best.Model;
        yield return content.Family.TiesRisks
            ? $"All risks were modelled jointly with the {model} model of heterogeneity-induced competing risks "
                + $"(van Baardewijk et al., 2013), in hicr {Product.Version}."
            : $"The risks were modelled as independent, with the {model} model, in hicr {Product.Version}.";
        if (content.HasClasses)
        {
            var exception = content.Best.Terms.Count > 0 ? " but for the shape terms," : "";
            yield return $"Within a class, hazards are proportional{exception} and risks are assumed to be independent "
                + "given the covariates.";
        }

        if (content.Result.Heap is { } heap)
            yield return $"{heap.Describe(content.Data)} Each cumulative base hazard was given a jump there.";
        foreach (var sentence in ShapeSection.Methods(content))
            yield return sentence;

        if (content.Sensitivity.Taus.Count > 1)
        {
            var ties = List(content.Sensitivity.Taus.Where(tau => tau != 0).Select(Tau));
            yield return "As a sensitivity analysis we assumed instead a Frank copula between the risks within each "
                + $"class, with Kendall's {ties} (Rivest and Wells, 2001).";
        }

        yield return content.Result.Settings.Prior == Prior.None
            ? "Parameters were estimated by maximum likelihood."
            : "Parameters were estimated at the posterior mode, "
                + "with unit Gaussian priors on the coefficients of the standardised covariates.";
    }

    private static IEnumerable<string> Selection(AnalysisResult result)
    {
        yield return ModelsTried(result);

        var best = result.Best;
        if (result.Contenders().Count > 1)
        {
            var psi = "Ψ (the number of parameters less the log likelihood and any log prior)";
            var criterion = result.Settings.Criterion.Pick(psi, "AIC", "BIC");
            var classes = ModelCatalog.Find(best.Model).HasClasses ? $"L = {best.Classes}" : "no classes";
            yield return $"The one with the lowest {criterion} had {classes} and K = {best.Knots} "
                + $"with {KnotPlacement(best.Baseline)} knots.";
        }

        if (best.Terms.Count > 0)
            yield return $"In it, {VerdictText.Needs(best.Terms)}.";

        yield return best.PointCovariance is null
            ? "No intervals were obtained for this model."
            : "The 95% intervals come from the curvature at the optimum, those of curves by the delta method, "
                + "and are conditional on the chosen model.";
    }

    private static string ModelsTried(AnalysisResult result)
    {
        var settings = result.Settings;
        var hasClasses = settings.Models.Any(model => ModelCatalog.Find(model).HasClasses);
        var classes = hasClasses
            ? $"L = {List(result.Grid.Select(row => row.Classes).Distinct().Order(), "or")} classes; "
            : "";
        var placements = List(settings.Baselines.Select(KnotPlacement), "or");
        var knots = result.Grid.Select(row => row.Knots).Distinct().Order();
        var baseHazards = $"base hazards with K = {List(knots, "or")} intervals between {placements} knots";
        var grid = $"{List(settings.Models)}; {classes}{baseHazards}";

        var mostStarts = result.Grid.Max(row => row.Restarts);
        var starts = mostStarts > 1 ? $", with up to {mostStarts} random starts each" : "";
        return $"We fitted {Count(result.Grid.Count, "model", "models")} ({grid}){starts}.";
    }

    private static string KnotPlacement(Baseline baseline) =>
        baseline == Baseline.Even ? "evenly spaced" : Names.Spell(baseline);

    private static IEnumerable<string?> Comparisons(AnalysisResult result)
    {
        var intervals = result.Data.Weights is null ? "Greenwood" : "robust";
        List<string> methods =
        [
            $"Kaplan–Meier estimates with {intervals} intervals on the log scale",
            "Aalen–Johansen estimates",
        ];
        if (result.Classical?.Cox.Count > 0)
            methods.Add($"cause-specific Cox regression with {result.Settings.Ties}'s method for ties");
        if (result.Classical?.FineGray.Count > 0)
            methods.Add("Fine–Gray regression with robust errors");
        return [$"For comparison we computed {List(methods)}.", result.Classical?.FineGrayLeftOut];
    }
}
