namespace Hicr.Engine.Frame.Cohorts;

/// <summary>People who share a level, such as abo=AB, and a risk of which none of them had an event.</summary>
internal sealed record EventGap(string Group, string Risk);

/// <summary>
/// Finds the levels without events, whose hazard ratio the data would push to zero or infinity.
/// A number with two values counts as a factor.
/// </summary>
internal static class EventGaps
{
    // Undoing the standardisation leaves rounding errors, which a level's name must not show.
    private const int NameDecimals = 6;

    public static EventGap[] Find(Cohort cohort, IEnumerable<CovariateColumn> columns)
    {
        List<EventGap> gaps = [];
        var firstTerm = 0;
        foreach (var column in columns)
        {
            string[] terms = [.. column.Terms()];
            var indicators = cohort.Z[firstTerm..(firstTerm + terms.Length)];
            if (column.Levels is not null)
            {
                string[] levels = [$"{column.Name}={column.Reference}", .. terms];
                gaps.AddRange(AmongLevels(cohort, indicators, levels));
            }
            else if (HasTwoValues(indicators[0]))
            {
                var covariate = cohort.Covariates[firstTerm];
                var low = Unstandardise(covariate, indicators[0].Min());
                var high = Unstandardise(covariate, indicators[0].Max());
                gaps.AddRange(AmongLevels(cohort, indicators, [$"{column.Name}={low}", $"{column.Name}={high}"]));
            }

            firstTerm += terms.Length;
        }

        return [.. gaps];
    }

    private static bool HasTwoValues(ReadOnlySpan<double> values)
    {
        var firstDifferent = values.IndexOfAnyExcept(values[0]);
        return firstDifferent > 0 && !values.ContainsAnyExcept(values[0], values[firstDifferent]);
    }

    // Adding 0 turns −0 into 0.
    private static double Unstandardise(Covariate covariate, double z) =>
        Math.Round(covariate.Mean + z * covariate.Sd, NameDecimals) + 0;

    /// <summary>The first level is the reference, and each of the others has an indicator.</summary>
    private static IEnumerable<EventGap> AmongLevels(Cohort cohort, double[][] indicators, string[] levels)
    {
        var hasOutcome = new bool[levels.Length, cohort.Risks.Count + 1];
        for (var row = 0; row < cohort.Rows; row++)
            hasOutcome[FindLevel(indicators, row), cohort.Outcome[row]] = true;

        for (var level = 0; level < levels.Length; level++)
        {
            for (var risk = 0; risk < cohort.Risks.Count; risk++)
            {
                if (!hasOutcome[level, risk + 1])
                    yield return new EventGap(levels[level], cohort.Risks[risk]);
            }
        }
    }

    // Once standardised, an indicator is above 0 where it was 1.
    private static int FindLevel(double[][] indicators, int row)
    {
        var level = indicators.Length;
        while (level > 0 && indicators[level - 1][row] <= 0)
            level--;
        return level;
    }
}
