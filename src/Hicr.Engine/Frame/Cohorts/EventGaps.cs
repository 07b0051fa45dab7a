namespace Hicr.Engine.Frame.Cohorts;

/// <summary>People who share a level, such as abo=AB, and a risk of which none of them had an event.</summary>
internal sealed record EventGap(string Group, string Risk);

/// <summary>Finds the levels whose hazard ratio the data would push to zero or infinity. A number with two values counts as a factor.</summary>
internal static class EventGaps
{
    public static EventGap[] Find(Cohort cohort, IEnumerable<CovariateColumn> columns)
    {
        var (gaps, first) = (new List<EventGap>(), 0);
        foreach (var column in columns)
        {
            string[] terms = [.. column.Terms()];
            var (z, covariate) = (cohort.Z[first..(first + terms.Length)], cohort.Covariates[first]);
            first += terms.Length;
            if (column.Levels is not null)
                gaps.AddRange(Among(cohort, z, [$"{column.Name}={column.Reference}", .. terms]));
            else if (
                z[0].AsSpan().IndexOfAnyExcept(z[0][0]) is > 0 and var other
                && !z[0].AsSpan().ContainsAnyExcept(z[0][0], z[0][other])
            )
                gaps.AddRange(Among(cohort, z, [Name(z[0].Min()), Name(z[0].Max())]));

            string Name(double value) => $"{column.Name}={Math.Round(covariate.Mean + value * covariate.Sd, 6) + 0}";
        }

        return [.. gaps];
    }

    // The first group is everybody whom no column marks. Standardised, a mark is above 0.
    private static IEnumerable<EventGap> Among(Cohort cohort, double[][] marks, string[] groups)
    {
        var hasEvents = new bool[groups.Length, cohort.Risks.Count + 1];
        for (var row = 0; row < cohort.Rows; row++)
        {
            var group = marks.Length;
            while (group > 0 && marks[group - 1][row] <= 0)
                group--;
            hasEvents[group, cohort.Outcome[row]] = true;
        }

        return from one in groups.Index()
            from risk in cohort.Risks.Index()
            where !hasEvents[one.Index, risk.Index + 1]
            select new EventGap(one.Item, risk.Item);
    }
}
