using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>
/// A study's design in plain sentences, for the terminal and the report alike. An ordinary cohort has none.
/// </summary>
internal static class DesignText
{
    /// <summary>How the rows were made into people, for the terminal.</summary>
    public static IEnumerable<string> Summary(DataSummary data)
    {
        if (data.Imputations is { } imputations)
            yield return $"Imputations: {imputations.Count}, numbered by {imputations.Column}. "
                + "Counts are those of the first.";
        if (data.IdColumn is not null)
            yield return $"Intervals: rows with the same {data.IdColumn} are one person's. {Changing(data)}";
        if (data.FrequencyColumn is not null)
            yield return $"Frequencies: each row stands for as many people as {data.FrequencyColumn} says.";
        if (data.Weights is not null)
            yield return $"Sampling weights: {data.Weights.Column}. Intervals are robust, and counts are unweighted.";
        if (data.Strata is { } strata)
            yield return $"Strata: {strata.Levels.Count}, by {strata.Column}.";
        if (data.People is not null)
        {
            var events = data.Risks.Zip(data.Events, (risk, count) => $"{count} with risk {Named(risk)}");
            yield return $"People: {data.People}, of whom {List([$"{data.Censored} censored", .. events])}.";
        }
    }

    /// <summary>What the curves of a cohort with intervals mean; null for any other.</summary>
    public static string? Curves(DataSummary data) =>
        data.IdColumn is null
            ? null
            : "The model's curves hold each person's covariates and any stratum as at entry, while Kaplan–Meier and "
                + "Aalen–Johansen follow people as they changed. hicr predict gives the curves along a path.";

    /// <summary>Why the cohort's curves must not be quoted at the usual time; null if they may.</summary>
    public static string? Unquotable(DataSummary data, ObservedGroup everybody, Labels labels)
    {
        var time = everybody.Fitted.Times[QuotedTime.FindIndex(everybody)];
        if (data.Strata?.AreFollowedUpTo(time, data) != false)
            return null;

        return "Many people enter in strata that are not followed all the way "
            + $"from {labels.When(data.Origin)} to {labels.When(time)}, "
            + "so the model's curves for the cohort and its groups rest partly on no data. "
            + "Report those of each stratum in curves.csv, over its own follow-up.";
    }

    /// <summary>For a manuscript.</summary>
    public static IEnumerable<string> Methods(DataSummary data, Labels labels)
    {
        if (data.IdColumn is not null)
        {
            yield return $"Follow-up was split into {data.RowsUsed} intervals, within which covariates were constant. "
                + "A person stayed in one class throughout, and curves hold covariates at their values at entry.";
        }

        if (data.FrequencyColumn is not null)
            yield return $"The data were counts of people ({data.FrequencyColumn}).";
        if (data.IsStratified)
            yield return $"Each of the {data.Strata!.Levels.Count} strata of {labels.Column(data.Strata.Column)} "
                + "had its own base hazards.";
        if (data.Weights is not null)
        {
            yield return $"People were weighted by {data.Weights.Column}, "
                + "rescaled so that the mean design effect was 1 "
                + "in the model with one class. All intervals use robust (sandwich) errors.";
        }

        if (data.Imputations is { } imputations)
        {
            yield return $"Every model was fitted to each of {imputations.Count} imputations, "
                + "and scored by its mean over "
                + "them. Classes were matched, and estimates were pooled by Rubin's rules.";
        }
    }

    private static string Changing(DataSummary data)
    {
        string[] names = [.. data.Covariates.Where(covariate => covariate.Changes).Select(covariate => covariate.Name)];
        return names.Length == 0 ? "No covariate changes." : $"What changes: {List(names)}.";
    }
}
