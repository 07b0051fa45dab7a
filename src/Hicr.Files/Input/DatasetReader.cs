using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Meaning;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input;

/// <summary>
/// Reads the cohort for a fit. Whatever could be read in two ways is refused, with the line and the fix.
/// </summary>
internal sealed class DatasetReader
{
    private readonly Table table;
    private readonly ReadOptions options;
    private readonly ColumnSet columns;
    private readonly Roles roles;
    private readonly List<string> notices = [];

    private DatasetReader(Table table, ReadOptions options)
    {
        this.table = table;
        this.options = options;
        columns = new ColumnSet(table, options, options.Missing);
        roles = new Roles(table.Header, columns, options);
    }

    /// <summary>Reads a file, or standard input if the path is a dash.</summary>
    public static Dataset Read(string path, ReadOptions options)
    {
        string[] wantedNames = [options.Time, options.Event, .. options.Covariates ?? []];
        using var table = Table.Open(path, wantedNames, options);
        return new DatasetReader(table, options).Read();
    }

    private Dataset Read()
    {
        ReadCells();
        var covariates = ChooseCovariates();
        Column[] used = [.. roles.FollowUpColumns, .. covariates];
        DecimalMarks.Settle(
            [.. used.Union(roles.By)],
            roles.Categorical,
            table.Separator,
            options.DecimalMark,
            notices
        );
        FollowUp.Check(roles.Time, roles.Entry);
        var factors = FindFactors(covariates);

        var rows = columns.CompleteRows(used);
        var missing = ColumnSet.CountMissing(used);
        if (rows.Length == 0)
            throw new InputException($"No row is complete. {DescribeMissing(missing)}");

        var outcomes = OutcomeCoding.Decide(roles.Event, rows, options, notices);
        var meanings = DescribeCovariates(covariates, factors, rows);
        string[] terms = [.. meanings.SelectMany(meaning => meaning.Terms())];
        CohortCheck.RequireSize(outcomes.Risks.Count, terms.Length);
        options.Limits.RequireRoomForCohort(columns.Rows, used.Length, terms.Length);

        var times = roles.Time.Pick(rows);
        NumberColumns.WarnOfCodes(roles.Time, times, notices);
        var termValues = ExpandCovariates(covariates, meanings, rows);
        Cohort cohort;
        try
        {
            cohort = Cohort.FromRaw(
                times,
                outcomes.Outcome,
                termValues,
                outcomes.Risks,
                terms,
                roles.Entry?.Pick(rows)
            );
            CohortCheck.Validate(cohort, roles.Time.Name);
        }
        catch (InputException error) when (rows.Length < columns.Rows)
        {
            // The file may look sound, with the fault only in the rows that are left.
            var explanation = $"Only {rows.Length} rows are complete. {DescribeMissing(missing)}";
            throw new InputException($"{error.Message} {explanation}", error);
        }

        var summary = Summarise(cohort, meanings, outcomes, missing);
        var groupings = SplitIntoGroups(rows);
        WarnOfRepeatedIds();
        return new Dataset(cohort, summary, Array.ConvertAll(rows, row => row + 1))
        {
            Ids = columns.Ids,
            IdColumn = options.Id,
            By = groupings,
            Notices = [.. notices.Distinct()],
        };
    }

    private void ReadCells()
    {
        columns.Read();
        if (columns.Rows == 0)
            throw new InputException($"The table has a header on {table.LineWord} {table.Header.Line}, but no rows.");
        notices.AddRange(table.Notices());
    }

    private IReadOnlyList<Column> ChooseCovariates() =>
        options.Covariates is null ? DefaultCovariates.Choose(table.Header, roles, notices) : roles.Candidates;

    private HashSet<Column> FindFactors(IReadOnlyList<Column> covariates)
    {
        var factors = covariates.Where(column => Factors.IsFactor(column, roles.IsCategorical(column))).ToHashSet();
        foreach (var column in roles.References.Keys)
        {
            if (!factors.Contains(column))
            {
                throw column.Fault(
                    "holds numbers, so it has no reference level. "
                        + $"If they are codes, add --categorical {column.QuotedName}."
                );
            }
        }

        return factors;
    }

    private CovariateColumn[] DescribeCovariates(IReadOnlyList<Column> covariates, HashSet<Column> factors, int[] rows)
    {
        var meanings = new List<CovariateColumn>();
        foreach (var column in covariates)
        {
            if (factors.Contains(column))
            {
                var reference = roles.References.GetValueOrDefault(column);
                meanings.Add(Factors.Describe(column, rows, roles.IsCategorical(column), reference, notices));
            }
            else
            {
                meanings.Add(new CovariateColumn(column.Name));
            }
        }

        return [.. meanings];
    }

    /// <summary>The values of each term of the model in the given rows, before they are standardised.</summary>
    private double[][] ExpandCovariates(IReadOnlyList<Column> covariates, CovariateColumn[] meanings, int[] rows)
    {
        var termValues = new List<double[]>();
        foreach (var (column, meaning) in covariates.Zip(meanings))
        {
            var expanded = Factors.Expand(column, rows, meaning);
            if (meaning.Levels is null)
                NumberColumns.WarnOfCodes(column, expanded[0], notices);
            termValues.AddRange(expanded);
        }

        return [.. termValues];
    }

    private DataSummary Summarise(
        Cohort cohort,
        CovariateColumn[] meanings,
        OutcomeCoding outcomes,
        MissingCount[] missing
    )
    {
        return DataSummary.Describe(cohort) with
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
    }

    private Grouping[] SplitIntoGroups(int[] rows) =>
        [.. roles.By.Select(column => Groups.Split(column, rows, roles.IsCategorical(column), notices))];

    private string DescribeMissing(MissingCount[] missing)
    {
        var worstFirst = missing.OrderByDescending(count => count.Rows);
        var counts = Wording.List(worstFirst.Select(count => $"{Wording.Quote(count.Column)} ({count.Rows})"));
        return $"Of {Wording.Count(columns.Rows, "row")}, values are missing in {counts}.";
    }

    private void WarnOfRepeatedIds()
    {
        var seen = new HashSet<string>();
        foreach (var id in columns.Ids ?? [])
        {
            if (id.Length > 0 && !seen.Add(id))
            {
                notices.Add(
                    $"warning: Identifier {Wording.Quote(id)} is on more than one row. "
                        + "Each row counts as a person of its own."
                );
                return;
            }
        }
    }
}
