using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Files.Output;

/// <summary>What a bootstrap or a validation found, for the terminal and the report alike.</summary>
internal static class EvidenceTables
{
    public static IEnumerable<string> Sentences(BootstrapResult bootstrap)
    {
        yield return $"The intervals are the middle 95% of {bootstrap.Resamples - bootstrap.Failed} resamples. "
            + (
                bootstrap.Failed == 0
                    ? "None failed."
                    : $"Another {bootstrap.Failed} failed, for lack of events of a risk or of convergence, and are left out."
            );
        if (bootstrap.ClassTest is not { } test)
        {
            yield return "The model has no second class, so there is no test of the number of classes.";
            yield break;
        }

        yield return $"Test of {test.Classes} classes against {test.Classes - 1}: twice the gain in log likelihood is {test.Statistic:0.0}. "
            + $"Of {bootstrap.Resamples - test.Failed} cohorts drawn with {test.Classes - 1}, {test.Exceeding} gained as much"
            + (
                test.P is { } p
                    ? $" (p = {p:G2}{(test.Exceeding == 0 ? ", the least that so many can show" : "")})."
                    : "."
            )
            + (test.Failed > 0 ? $" Another {test.Failed} failed." : "");
    }

    public static IEnumerable<CaptionedTable> Tables(BootstrapResult bootstrap)
    {
        if (bootstrap.Weights.Count > 1)
        {
            yield return new(
                "Class sizes, with bootstrap intervals.",
                ["class", "share (%)"],
                [
                    .. bootstrap.Weights.Select(one =>
                        (string[])
                            [$"{one.Class}", $"{100 * one.Weight:0.0} ({100 * one.Low:0.0} to {100 * one.High:0.0})"]
                    ),
                ]
            );
        }

        foreach (var risk in bootstrap.HazardRatios.GroupBy(one => one.Risk))
        {
            yield return new(
                $"Risk {risk.Key}: hazard ratios for one unit of each covariate, with bootstrap intervals.",
                [
                    "covariate",
                    .. bootstrap.Weights.Select(one =>
                        bootstrap.Weights.Count == 1 ? "hazard ratio" : $"class {one.Class}"
                    ),
                ],
                [
                    .. risk.GroupBy(one => one.Term)
                        .OrderBy(term => term.Key != Covariate.Frailty)
                        .Select(term =>
                            (string[])
                                [
                                    term.Key,
                                    .. bootstrap.Weights.Select(own =>
                                        term.FirstOrDefault(one => one.Class == own.Class) is { } one
                                            ? RatioText.Format(one.HazardRatio, one.Low, one.High)
                                            : "1 (reference)"
                                    ),
                                ]
                        ),
                ]
            );
        }
    }

    public static IEnumerable<string> Sentences(ValidationResult validation)
    {
        yield return validation.Folds is { } folds
            ? $"Each of the {validation.Rows} people was predicted by a model fitted without them, in {folds} folds."
            : $"The stored model was scored on {validation.Rows} people from another table.";
        yield return $"Their log likelihood is {validation.LogLikelihood:0.0}"
            + (
                validation.OneClassLogLikelihood is { } plain
                    ? $", against {plain:0.0} under proportional hazards on the same knots. Higher is better."
                    : "."
            );
        if (validation.Unconverged > 0)
            yield return $"The fit did not converge in {validation.Unconverged} of the folds.";
        if (validation.Scores.Count == 0)
            yield return "With delayed entry there are no Brier scores or AUC.";
    }

    public static IEnumerable<CaptionedTable> Tables(ValidationResult validation) =>
        validation.Scores.Count == 0
            ? []
            :
            [
                new(
                    "Predictions of cumulative incidence. A lower Brier score and a higher AUC are better.",
                    ["risk", "time", "Brier: model", "Cox", "no covariates", "AUC: model", "Cox"],
                    [
                        .. validation.Scores.Select(one =>
                            (string[])
                                [
                                    one.Risk,
                                    $"{one.Time}",
                                    Text(one.Model.Brier, "0.0000"),
                                    Text(one.Cox?.Brier, "0.0000"),
                                    Text(one.UninformedBrier, "0.0000"),
                                    Text(one.Model.Auc, "0.000"),
                                    Text(one.Cox?.Auc, "0.000"),
                                ]
                        ),
                    ]
                ),
            ];

    private static string Text(double? value, string format) =>
        value?.ToString(format, System.Globalization.CultureInfo.InvariantCulture) ?? "–";
}
