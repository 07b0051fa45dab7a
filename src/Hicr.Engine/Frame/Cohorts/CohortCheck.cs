namespace Hicr.Engine.Frame.Cohorts;

/// <summary>Refuses a cohort from which no model can be estimated, and says why.</summary>
internal static class CohortCheck
{
    public const int MaxRisks = 50,
        MaxCovariates = 500;

    public static void RequireSize(int risks, int covariates)
    {
        Require(
            risks <= MaxRisks,
            $"The outcome has {risks} risks, and the limit is {MaxRisks}. Group the rare ones, or check that --event names the right column."
        );
        Require(
            covariates <= MaxCovariates,
            $"There are {covariates} covariate columns, counting each level of a factor, and the limit is {MaxCovariates}."
        );
    }

    public static void Validate(Cohort cohort, string timeColumn = "time")
    {
        RequireSize(cohort.Risks.Count, cohort.Covariates.Count);
        Require(cohort.Events.Sum() > 0, "The cohort has no events: everybody is censored.");
        for (var row = 0; row < cohort.Rows; row++)
        {
            if (
                !(cohort.Time[row] >= 0)
                || (cohort.Entry is { } entry && !(entry[row] >= 0 && entry[row] < cohort.Time[row]))
            )
                throw new InputException(
                    $"Row {row + 1} has a time that is negative or missing, or an entry that is not before its exit."
                );
        }

        var last = cohort.Time.Max();
        Require(
            last > 0 && (cohort.Entry is not null || cohort.Time.Min() < last),
            $"Column '{timeColumn}' has the same time, {last}, in every row used, so it cannot show how hazards run over time. Is it the right column?"
        );
        Require(
            last is > 1e-30 and < 1e30,
            $"The times in column '{timeColumn}' are too large or too small to compute with. Use another unit."
        );
        Require(
            cohort.Time.Where((_, row) => cohort.Outcome[row] > 0).Any(time => time > 0),
            $"Every event is at time 0 in column '{timeColumn}', so there is no hazard to estimate. Is it the right column?"
        );

        var names = new HashSet<string> { Covariate.Frailty };
        foreach (var covariate in cohort.Covariates)
            Require(
                names.Add(covariate.Name),
                $"The name '{covariate.Name}' would stand for two terms of the model. Rename the column."
            );
        // With so few rows some columns are bound to be sums of others, which would be the wrong thing to tell the user.
        Require(
            cohort.Covariates.Count < cohort.Rows,
            $"There are more parameters than events: {cohort.Covariates.Count} covariate columns for {cohort.Events.Sum()} events. "
                + "Name fewer with --covariates."
        );
        Collinearity.Refuse(cohort, timeColumn);
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
            throw new InputException(message);
    }
}
