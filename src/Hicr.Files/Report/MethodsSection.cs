using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>A paragraph for a manuscript, and the command that repeats the run.</summary>
internal static class MethodsSection
{
    public const string Reference =
        "Reference: van Baardewijk, Garmo, Van Hemelrijck, Holmberg and Coolen (2013). "
        + "Generic solution of the heterogeneity-induced competing risk problem in survival analysis.";

    public static Html Write(ReportContent content)
    {
        var html = new Html("methods", "Methods");
        html.Heading("For a manuscript");
        html.Paragraph(ForManuscript(content));
        html.Paragraph(Reference);

        html.Heading("To repeat this analysis");
        if (content.Options.Command is { } command)
            html.Code(command);
        else
            html.Paragraph("The options are in result.json, under “settings” and “data”.");
        if (content.Options.IsRegrouped)
            html.Paragraph("The groups and ties shown were chosen afterwards, and are in report-options.json.");
        return html.Paragraph(content.Labels.Key());
    }

    public static string ForManuscript(ReportContent content)
    {
        var result = content.Result;
        string?[] sentences =
        [
            .. People(result.Data, content.Labels),
            .. Model(content),
            .. Selection(result, content.Labels),
            .. Comparisons(result),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static IEnumerable<string> People(DataSummary data, Labels labels)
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
            (risk, r) => $"{Count(data.Events[r], "event", "events")} of {labels.Risk(risk)}"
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
            yield return $"Nobody counted as at risk before {labels.When(from)}.";

        foreach (var sentence in DesignText.Methods(data, labels))
            yield return sentence;

        var covariates = data.Columns.Select(column =>
            column.Reference is null
                ? labels.Column(column.Name)
                : $"{labels.Column(column.Name)} (reference {labels.Level(column.Name, column.Reference)})"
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
        {
            yield return heap.Describe(content.Data, content.Labels.When(heap.Time));
            yield return "Each cumulative base hazard was given a jump there.";
        }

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

    private static IEnumerable<string> Selection(AnalysisResult result, Labels labels)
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
            yield return $"In it, {VerdictText.Needs(best.Terms, labels)}.";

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
        var light = result.Grid.Count(row => row.SearchedLightly);
        var fewer = light > 0 ? $" Fewer starts were made in {light} of them that scored far worse than the best." : "";
        return $"We fitted {Count(result.Grid.Count, "model", "models")} ({grid}){starts}.{fewer}";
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
