namespace Hicr.Engine.Frame.Cohorts;

/// <summary>Refuses a cohort from which no model can be estimated, and says why.</summary>
internal static class CohortCheck
{
    public const int MaxRisks = 50;
    public const int MaxCovariates = 500;

    /// <summary>The most that frequencies may add up to.</summary>
    public const int MaxPeople = 1_000_000_000;

    // Within these bounds on the longest time, rates and their squares neither overflow nor underflow.
    public const double MinTime = 1e-30;
    public const double MaxTime = 1e30;

    public static void RequireSize(int risks, int covariates)
    {
        Require(
            risks <= MaxRisks,
            $"The outcome has {risks} risks, and the limit is {MaxRisks}. "
                + "Group the rare ones, or check that --event names the right column."
        );
        Require(
            covariates <= MaxCovariates,
            $"There are {covariates} covariate columns, counting each level of a factor, "
                + $"and the limit is {MaxCovariates}."
        );
    }

    /// <summary>Throws an <see cref="InputException"/> that names the first thing wrong.</summary>
    public static void Validate(Cohort cohort, string timeColumn = "time")
    {
        RequireSize(cohort.Risks.Count, cohort.Covariates.Count);
        Require(cohort.Events.Sum() > 0, "The cohort has no events: everybody is censored.");
        RequireValidRows(cohort);
        RequireInformativeTimes(cohort, timeColumn);
        RequireDistinctNames(cohort);

        // With so few rows some columns are bound to be collinear, which would be the wrong thing to tell the user.
        Require(
            cohort.Covariates.Count < cohort.Intervals.Rows,
            "There are more parameters than events: "
                + $"{cohort.Covariates.Count} covariate columns for {cohort.Events.Sum()} events. "
                + "Name fewer with --covariates."
        );
        foreach (var imputation in cohort.Imputations)
            Collinearity.Refuse(imputation, timeColumn);
    }

    private static void RequireValidRows(Cohort cohort)
    {
        for (var row = 0; row < cohort.Rows; row++)
        {
            var exit = cohort.Time[row];
            var isEntryValid = cohort.Entry is null || (cohort.Entry[row] >= 0 && cohort.Entry[row] < exit);
            if (exit >= 0 && isEntryValid)
                continue;

            throw new InputException(
                $"Row {row + 1} has a time that is negative or missing, or an entry that is not before its exit."
            );
        }
    }

    private static void RequireInformativeTimes(Cohort cohort, string timeColumn)
    {
        var last = cohort.Time.Max();
        var followUpVaries = cohort.Entry is not null || cohort.Time.Min() < last;
        Require(
            last > 0 && followUpVaries,
            $"Column '{timeColumn}' has the same time, {last}, in every row used, "
                + "so it cannot show how hazards run over time. Is it the right column?"
        );
        Require(
            last is > MinTime and < MaxTime,
            $"The times in column '{timeColumn}' are too large or too small to compute with. Use another unit."
        );

        var eventTimes = cohort.Time.Where((_, row) => cohort.Outcome[row] > 0);
        Require(
            eventTimes.Any(time => time > 0),
            $"Every event is at time 0 in column '{timeColumn}', so there is no hazard to estimate. "
                + "Is it the right column?"
        );
    }

    private static void RequireDistinctNames(Cohort cohort)
    {
        HashSet<string> names = [Covariate.Frailty];
        foreach (var covariate in cohort.Covariates)
        {
            var isNew = names.Add(covariate.Name);
            Require(isNew, $"The name '{covariate.Name}' would stand for two terms of the model. Rename the column.");
        }
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
            throw new InputException(message);
    }
}
