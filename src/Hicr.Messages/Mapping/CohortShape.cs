using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Messages.Mapping;

/// <summary>
/// Checks a cohort that has come over the wire. The kernel indexes without bounds checks, so nothing misshapen may
/// pass. No message quotes a value.
/// </summary>
internal static class CohortShape
{
    /// <exception cref="InvalidDataException">It says what is wrong.</exception>
    public static void Check(Cohort cohort)
    {
        Require(cohort.OtherImputations.All(other => IsLike(other, cohort)), "has imputations that are not alike");
        foreach (var imputation in cohort.Imputations)
        {
            CheckRows(imputation);
            Require((imputation.Frequencies?.Sum() ?? 0) <= CohortCheck.MaxPeople, "has too many people");
            if (imputation.Paths is not null)
                CheckPaths(imputation, imputation.Paths);
        }
    }

    private static bool IsLike(Cohort other, Cohort first) =>
        other.OtherImputations.Count == 0
        && other.Rows == first.Rows
        && other.Risks.SequenceEqual(first.Risks)
        && other.Covariates.SequenceEqual(first.Covariates)
        && other.StratumCount == first.StratumCount
        && other.Entry is null == first.Entry is null
        && other.SamplingWeights is null == first.SamplingWeights is null
        && (other.Frequencies ?? []).SequenceEqual(first.Frequencies ?? []);

    private static void CheckRows(Cohort rows)
    {
        var risks = rows.Risks.Count;
        Require(rows.Rows > 0 && risks > 0, "has no rows or no risks");

        Array?[] columns =
        [
            rows.Outcome,
            rows.Entry,
            rows.Strata?.OfRow,
            rows.Frequencies,
            rows.SamplingWeights,
            .. rows.Z,
        ];
        Require(
            columns.All(column => column is null || column.Length == rows.Rows),
            "has columns of different lengths"
        );

        var entries = rows.Entry ?? [];
        Require(rows.Time.All(IsTime) && entries.All(IsTime), "has a time that is negative or not finite");
        Require(entries.Zip(rows.Time).All(pair => pair.First <= pair.Second), "has an entry after its exit");
        Require(
            rows.Outcome.All(outcome => outcome >= 0 && outcome <= risks),
            "has an outcome that is none of its risks"
        );
        Require(
            rows.Covariates.All(IsFinite) && rows.Z.All(z => z.All(double.IsFinite)),
            "has a covariate that is not finite"
        );

        var strata = rows.Strata?.OfRow ?? [];
        var areStrataKnown = strata.All(stratum => stratum >= 0 && stratum < rows.StratumCount);
        Require(areStrataKnown && rows.StratumCount <= Strata.Most, "has a stratum that it does not name, or too many");

        var frequencies = rows.Frequencies ?? [];
        Require(frequencies.All(count => count >= 1 && double.IsInteger(count)), "has a frequency that is no count");
        Require(
            (rows.SamplingWeights ?? []).All(weight => weight > 0 && double.IsFinite(weight)),
            "has a weight that is not positive"
        );
    }

    private static void CheckPaths(Cohort people, Paths paths)
    {
        var first = paths.First;
        var hasEverybody = first.Length == people.Rows + 1 && first[0] == 0 && first[^1] == paths.Start.Length;
        var hasColumns = paths.Stop.Length == paths.Start.Length && paths.Z.Length == people.Z.Length;
        var rises = first.Zip(first.Skip(1)).All(pair => pair.First < pair.Second);
        Require(
            people.Entry is not null && hasEverybody && hasColumns && rises,
            "has intervals that are not its people's"
        );
        CheckRows(people.Intervals);

        for (var person = 0; person < people.Rows; person++)
        {
            var areInOrder = paths.IntervalsOf(person).Skip(1).All(i => paths.Start[i] >= paths.Stop[i - 1]);
            var startsAtEntry = paths.Start[first[person]] == people.Entry![person];
            Require(
                areInOrder && startsAtEntry && paths.Stop[paths.LastOf(person)] == people.Time[person],
                "has intervals that are out of order"
            );
        }
    }

    private static bool IsTime(double time) => double.IsFinite(time) && time >= 0;

    private static bool IsFinite(Covariate covariate) =>
        double.IsFinite(covariate.Mean) && double.IsFinite(covariate.Sd) && covariate.Sd > 0;

    private static void Require(bool holds, string fault)
    {
        if (!holds)
            throw new InvalidDataException($"The cohort {fault}.");
    }
}
