using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Meaning;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input;

/// <summary>Reads the cohort for a fit. Whatever could be read in two ways is refused, with the line and the fix.</summary>
internal static class DatasetReader
{
    /// <summary>Reads a file, or standard input if the path is a dash.</summary>
    public static Dataset Read(string path, ReadOptions options)
    {
        using var table = Table.Open(path, [options.Time, options.Event, .. options.Covariates ?? []], options);
        var columns = new ColumnSet(table, options, options.Missing);
        var roles = new Roles(table.Header, columns, options);
        columns.Read();
        if (columns.Rows == 0)
            throw new InputException($"The table has a header on {table.LineWord} {table.Header.Line}, but no rows.");

        List<string> notices = [.. table.Notices()];
        var covariates = options.Covariates is null ? ChooseCovariates(table.Header, roles, notices) : roles.Candidates;
        Column[] used = [roles.Time, roles.Event, .. roles.Entry is null ? [] : (Column[])[roles.Entry], .. covariates];
        DecimalMarks.Settle(
            [.. used.Union(roles.By)],
            roles.Categorical,
            table.Separator,
            options.DecimalMark,
            notices
        );
        FollowUp.Check(roles.Time, roles.Entry);
        HashSet<Column> factors =
        [
            .. covariates.Where(column => Factors.IsFactor(column, roles.Categorical.Contains(column))),
        ];
        if (roles.References.Keys.Except(factors).FirstOrDefault() is { } numeric)
            throw numeric.Fault(
                $"holds numbers, so it has no reference level. If they are codes, add --categorical {Wording.Quote(numeric.Name)}."
            );

        var rows = columns.CompleteRows(used);
        var missing = ColumnSet.CountMissing(used);
        if (rows.Length == 0)
            throw new InputException($"No row is complete. {DescribeMissing(columns.Rows, missing)}");
        var outcomes = OutcomeCoding.Decide(roles.Event, rows, options, notices);
        CovariateColumn[] meanings =
        [
            .. covariates.Select(column =>
                factors.Contains(column)
                    ? Factors.Describe(
                        column,
                        rows,
                        roles.Categorical.Contains(column),
                        roles.References.GetValueOrDefault(column),
                        notices
                    )
                    : new CovariateColumn(column.Name)
            ),
        ];
        string[] terms = [.. meanings.SelectMany(meaning => meaning.Terms())];
        CohortCheck.RequireSize(outcomes.Risks.Count, terms.Length);
        options.Limits.RequireRoom(columns.Rows, 9 * used.Length + 8 * (terms.Length + 3));

        var time = roles.Time.Pick(rows);
        NumberColumns.WarnOfCodes(roles.Time, time, notices);
        var raw = new List<double[]>();
        foreach (var (column, meaning) in covariates.Zip(meanings))
        {
            raw.AddRange(Factors.Expand(column, rows, meaning));
            if (meaning.Levels is null)
                NumberColumns.WarnOfCodes(column, raw[^1], notices);
        }

        Cohort cohort;
        try
        {
            cohort = Cohort.FromRaw(time, outcomes.Outcome, [.. raw], outcomes.Risks, terms, roles.Entry?.Pick(rows));
            CohortCheck.Validate(cohort, roles.Time.Name);
        }
        catch (InputException error) when (rows.Length < columns.Rows)
        {
            // The file may look sound, with the fault only in the rows that are left.
            throw new InputException(
                $"{error.Message} Only {rows.Length} rows are complete. {DescribeMissing(columns.Rows, missing)}",
                error
            );
        }

        var summary = DataSummary.Describe(cohort) with
        {
            RowsRead = columns.Rows,
            TimeColumn = roles.Time.Name,
            EventColumn = roles.Event.Name,
            EntryColumn = roles.Entry?.Name,
            Columns = meanings,
            Outcomes = outcomes.Values,
            MissingMarkers = options.Missing,
            Missing = missing,
            WithoutEvents = EventGaps.Find(cohort, meanings),
        };
        Grouping[] groups =
        [
            .. roles.By.Select(column => Groups.Split(column, rows, roles.Categorical.Contains(column), notices)),
        ];
        WarnOfRepeats(columns.Ids, notices);
        return new Dataset(cohort, summary, Array.ConvertAll(rows, row => row + 1))
        {
            Ids = columns.Ids,
            IdColumn = options.Id,
            By = groups,
            Notices = [.. notices.Distinct()],
        };
    }

    private static Column[] ChooseCovariates(Header header, Roles roles, List<string> notices)
    {
        // Empty columns after the last name are not worth a word, and row names without a header cell have had theirs.
        var nameless = Enumerable.Range(0, header.NamedWidth).Where(place => header.Names[place].Length == 0);
        foreach (var place in nameless.Skip(header.HasRowNames ? 1 : 0))
            notices.Add(
                $"note: Column {place + 1} is not used as a covariate: it has no name{(place == 0 ? ", like R's row numbers" : "")}."
            );
        return
        [
            .. roles.Candidates.Where(column =>
                roles.Categorical.Contains(column)
                || roles.References.ContainsKey(column)
                || DefaultCovariates.Include(column, notices)
            ),
        ];
    }

    private static string DescribeMissing(int rows, MissingCount[] missing) =>
        $"Of {Wording.Count(rows, "row")}, values are missing in "
        + $"{Wording.List(missing.OrderByDescending(one => one.Rows).Select(one => $"{Wording.Quote(one.Column)} ({one.Rows})"))}.";

    private static void WarnOfRepeats(List<string>? ids, List<string> notices)
    {
        var seen = new HashSet<string>();
        if (ids?.Find(id => id.Length > 0 && !seen.Add(id)) is { } repeated)
            notices.Add(
                $"warning: Identifier {Wording.Quote(repeated)} is on more than one row. Each row counts as a person of its own."
            );
    }
}
