using System.Globalization;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>What a bootstrap or a validation found, for the terminal and the report alike.</summary>
internal static class EvidenceTables
{
    public static IEnumerable<string> Sentences(BootstrapResult bootstrap) =>
        [DescribeIntervals(bootstrap), DescribeClassTest(bootstrap)];

    public static IEnumerable<CaptionedTable> Tables(BootstrapResult bootstrap, Labels labels)
    {
        if (bootstrap.Weights.Count > 1)
            yield return ClassSizeTable(bootstrap);
        foreach (var risk in bootstrap.HazardRatios.Select(ratio => ratio.Risk).Distinct())
            yield return HazardRatioTable(bootstrap, risk, labels);
    }

    public static IEnumerable<string> Sentences(ValidationResult validation)
    {
        yield return validation.Folds is { } folds
            ? $"Each of the {validation.Rows} people was predicted by a model fitted without them, in {folds} folds."
            : $"The stored model was scored on {validation.Rows} people from another table.";

        var comparison = validation.OneClassLogLikelihood is { } oneClass
            ? $", against {oneClass:0.0} under proportional hazards on the same knots. Higher is better"
            : "";
        yield return $"Their log likelihood is {validation.LogLikelihood:0.0}{comparison}.";

        if (validation.Unconverged > 0)
            yield return $"The fit did not converge in {validation.Unconverged} of the folds.";
        if (validation.Scores.Count == 0)
            yield return "With delayed entry or intervals there are no Brier scores or AUC.";
    }

    public static IEnumerable<CaptionedTable> Tables(ValidationResult validation, Labels labels)
    {
        if (validation.Scores.Count == 0)
            yield break;
        yield return new CaptionedTable(
            "Predictions of cumulative incidence. A lower Brier score and a higher AUC are better.",
            ["risk", labels.TimeTitle, "Brier: model", "Cox", "no covariates", "AUC: model", "Cox"],
            [.. validation.Scores.Select(scores => ScoreCells(scores, labels))]
        );
    }

    private static string DescribeIntervals(BootstrapResult bootstrap)
    {
        var failures =
            bootstrap.Failed == 0
                ? "None failed."
                : $"Another {bootstrap.Failed} failed, for lack of events of a risk or of convergence, "
                    + "and are left out.";
        return $"The intervals are the middle 95% of {bootstrap.Resamples - bootstrap.Failed} resamples. {failures}";
    }

    private static string DescribeClassTest(BootstrapResult bootstrap)
    {
        if (bootstrap.ClassTest is null && bootstrap.Weights.Count > 1)
        {
            return "There is no test of the number of classes under --weights: "
                + "it would have to sample cohorts as this one was, and weights do not say how.";
        }

        if (bootstrap.ClassTest is not { } test)
            return "The model has no second class, so there is no test of the number of classes.";

        var fewerClasses = test.Classes - 1;
        var cohorts = bootstrap.Resamples - test.Failed;
        var atLimit = test.Exceeding == 0 ? ", the least that so many can show" : "";
        var pValue = test.P is { } p ? $" (p = {p:G2}{atLimit})" : "";
        var terms = test.Shapes is [_, ..]
            ? $", both with the terms that serve {fewerClasses} best ({ShapeTables.Summary(test.Shapes)})"
            : "";
        var failures = test.Failed > 0 ? $" Another {test.Failed} failed." : "";
        return $"Test of {test.Classes} classes against {fewerClasses}{terms}: "
            + $"twice the gain in log likelihood is {test.Statistic:0.0}. "
            + $"Of {cohorts} cohorts drawn with {fewerClasses}, {test.Exceeding} gained as much{pValue}.{failures}";
    }

    private static CaptionedTable ClassSizeTable(BootstrapResult bootstrap)
    {
        List<string[]> rows = [];
        foreach (var share in bootstrap.Weights)
        {
            var interval = $"{100 * share.Low:0.0} to {100 * share.High:0.0}";
            rows.Add([$"{share.Class}", $"{100 * share.Weight:0.0} ({interval})"]);
        }

        return new CaptionedTable("Class sizes, with bootstrap intervals.", ["class", "share (%)"], rows);
    }

    private static CaptionedTable HazardRatioTable(BootstrapResult bootstrap, string risk, Labels labels)
    {
        int[] classes = [.. bootstrap.Weights.Select(share => share.Class)];
        var classNames = classes.Length == 1 ? ["hazard ratio"] : classes.Select(number => $"class {number}");
        var terms = bootstrap.HazardRatios.Where(ratio => ratio.Risk == risk).GroupBy(ratio => ratio.Term);

        List<string[]> rows = [];
        foreach (var term in terms.OrderByDescending(term => term.Key == Covariate.Frailty))
        {
            List<string> cells = [RatioText.Label(labels.Term(term.Key), term.First().Incomplete)];
            foreach (var number in classes)
            {
                // Only class 1's frailty is absent, since it is fixed.
                var ratio = term.FirstOrDefault(ratio => ratio.Class == number);
                cells.Add(
                    ratio is null ? RatioText.Reference : RatioText.Format(ratio.HazardRatio, ratio.Low, ratio.High)
                );
            }

            rows.Add([.. cells]);
        }

        var caption =
            $"{labels.RiskTitle(risk)}: hazard ratios for one unit of each covariate, with bootstrap intervals.";
        if (terms.Any(term => term.First().Incomplete))
            caption += $" {RatioText.IncompleteNote}";
        return new CaptionedTable(caption, ["covariate", .. classNames], rows);
    }

    private static string[] ScoreCells(HorizonScores scores, Labels labels) =>
        [
            labels.BareRisk(scores.Risk),
            $"{scores.Time}",
            Format(scores.Model.Brier, "0.0000"),
            Format(scores.Cox?.Brier, "0.0000"),
            Format(scores.UninformedBrier, "0.0000"),
            Format(scores.Model.Auc, "0.000"),
            Format(scores.Cox?.Auc, "0.000"),
        ];

    private static string Format(double? score, string format) =>
        score?.ToString(format, CultureInfo.InvariantCulture) ?? "–";
}
