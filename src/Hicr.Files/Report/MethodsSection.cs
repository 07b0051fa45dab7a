using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Models.Likelihood;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>The rows used, a paragraph for a manuscript, and the command that repeats the run.</summary>
internal static class MethodsSection
{
    public static Html Write(ReportContent content)
    {
        var data = content.Data;
        var html = new Html("methods", "Data and methods").Table(
            "Rows used and left out. A row may lack several values.",
            ["", "rows"],
            [
                ["read", $"{data.RowsRead}"],
                ["left out", $"{data.RowsRead - data.RowsUsed}"],
                .. data.Missing.Select(one => (string[])[$"\u2003{one.Column} missing", $"{one.Rows}"]),
                ["used", $"{data.RowsUsed}"],
                ["\u2003censored", $"{data.Censored}"],
                .. data.Risks.Select(
                    (risk, r) =>
                        (string[])[$"\u2003risk {Named(risk)}{(r == 0 ? " (primary)" : "")}", $"{data.Events[r]}"]
                ),
            ]
        );
        html.Heading("For a manuscript")
            .Paragraph([.. People(content), .. Model(content), .. Comparisons(content)])
            .Paragraph(
                "Reference: van Baardewijk, Garmo, Van Hemelrijck, Holmberg and Coolen (2013).",
                "Generic solution of the heterogeneity-induced competing risk problem in survival analysis."
            )
            .Heading("To repeat this analysis");
        return content.Command is null
            ? html.Paragraph("The options are in result.json, under “settings” and “data”.")
            : html.Code(content.Command);
    }

    private static IEnumerable<string?> People(ReportContent content)
    {
        var data = content.Data;
        yield return $"We analysed {data.RowsUsed} people"
            + (
                data.RowsUsed < data.RowsRead
                    ? $", after leaving out {data.RowsRead - data.RowsUsed} with missing values."
                    : "."
            );
        yield return $"There were {List(data.Risks.Select((risk, r) => $"{Count(data.Events[r], "event", "events")} of risk {Named(risk)}"))}, "
            + (
                data.CensoringAsRisk
                    ? "the last of which is censoring, modelled as a risk."
                    : $"and {data.Censored} were censored."
            );
        yield return data.EntryColumn is null
            ? null
            : $"People were at risk from their own entry ({data.EntryColumn}), to allow for left truncation.";
        yield return data.Columns.Count == 0
            ? "No covariates were used."
            : $"We adjusted for "
                + $"{List(data.Columns.Select(column => column.Reference is null ? column.Name : $"{column.Name} (reference {column.Reference})"))}.";
    }

    private static IEnumerable<string?> Model(ReportContent content)
    {
        var (settings, best) = (content.Result.Settings, content.Best);
        yield return $"All risks were modelled jointly with the {best.Model} model of heterogeneity-induced competing risks (van Baardewijk et al., 2013), "
            + $"in hicr {Product.Version}.";
        yield return content.HasClasses
            ? "Within a class, hazards are proportional and risks are assumed to be independent given the covariates."
            : null;
        yield return settings.Prior == Prior.None
            ? "Parameters were estimated by maximum likelihood."
            : "Parameters were estimated at the posterior mode, with unit Gaussian priors on the coefficients of the standardised covariates.";
        var classes = content.Result.Grid.Select(row => row.Classes).Distinct().Order();
        var starts = content.Result.Grid.Max(row => row.Restarts);
        yield return $"We fitted {Count(content.Result.Grid.Count, "model", "models")} ({List(settings.Models)}; L = {List(classes, "or")} classes; "
            + $"base hazards with K = {List(settings.Knots, "or")} intervals between {List(settings.Baselines.Select(Knots), "or")} knots)"
            + (starts > 1 ? $", with up to {starts} random starts each." : ".");
        var criterion = settings.Criterion.Pick(
            "Ψ (the number of parameters less the log likelihood and any log prior)",
            "AIC",
            "BIC"
        );
        yield return content.Result.Grid.Count > 1
            ? $"The one with the lowest {criterion} had L = {best.Classes} and K = {best.Knots} with {Knots(best.Baseline)} knots."
            : null;
        yield return best.PointCovariance is null
            ? "No intervals were obtained for this model."
            : "The 95% intervals come from the curvature at the optimum, those of curves by the delta method, and are conditional on the chosen model.";

        static string Knots(Baseline baseline) => baseline == Baseline.Even ? "evenly spaced" : Names.Spell(baseline);
    }

    private static IEnumerable<string?> Comparisons(ReportContent content)
    {
        string[] methods =
        [
            "Kaplan–Meier estimates with Greenwood intervals on the log scale",
            "Aalen–Johansen estimates",
            .. content.Result.Classical?.Cox.Count > 0
                ? [$"cause-specific Cox regression with {content.Result.Settings.Ties}'s method for ties"]
                : (string[])[],
            .. content.Result.Classical?.FineGray.Count > 0
                ? ["Fine–Gray regression with robust errors"]
                : (string[])[],
        ];
        return [$"For comparison we computed {List(methods)}.", content.Result.Classical?.FineGrayLeftOut];
    }
}
