using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Meaning;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input;

/// <summary>
/// Reads the cohort for a fit. Whatever could be read in two ways is refused, with the line and the fix, and whatever
/// reads like a mistake gets a warning.
/// </summary>
internal sealed class DatasetReader
{
    private readonly Table table;
    private readonly ReadOptions options;
    private readonly ColumnSet columns;
    private readonly Roles roles;
    private readonly CovariateChoice covariates;
    private readonly Notices notices = new();

    private DatasetReader(Table table, ReadOptions options)
    {
        this.table = table;
        this.options = options;
        columns = new ColumnSet(table, options, options.Missing, options.NotMissing);
        roles = new Roles(table.Header, columns, options);
        covariates = new CovariateChoice(roles, notices);
    }

    /// <summary>The columns in which a row must have a value.</summary>
    private Column[] Used => [.. roles.FollowUpColumns, .. covariates.Chosen];

    /// <summary>Reads a file, or standard input if the path is a dash.</summary>
    public static Dataset Read(string path, ReadOptions options)
    {
        string[] wantedNames =
        [
            options.Time,
            options.Event,
            .. NameList.Split(options.Time),
            .. NameList.Split(options.Event),
            .. options.Covariates ?? [],
        ];
        using var table = Table.Open(path, wantedNames, options);
        return new DatasetReader(table, options).Read();
    }

    private Dataset Read()
    {
        ReadCells();
        var withFollowUp = RequireRows(roles.FollowUpColumns);
        var outcomes = Outcomes.Understand(roles.Event, options.Censored, notices);
        var start = FindUnusedStart();
        covariates.LeaveOutLeaks(FollowUpSample.Draw(withFollowUp, roles.Time, roles.Entry, outcomes), outcomes);

        var complete = RequireRows(Used);
        if (covariates.LeaveOutConstants(complete))
            complete = RequireRows(Used);
        var losses = LostRows.Check(outcomes, complete, Used, roles, notices);

        var rows = FollowUp.RowsAtRisk(complete, roles.Time, roles.Entry, options.From);
        FollowUp.TellOfRowsNotAtRisk(complete, rows, roles, outcomes, options.From, notices);
        var coding = OutcomeCoding.Decide(outcomes, rows, options.Primary, notices);
        CovariateColumn[] meanings = [.. covariates.Chosen.Select(column => Describe(column, rows))];
        var cohort = BuildCohort(rows, coding, meanings);
        CheckPeople(cohort, start);

        var summary = Summarise(cohort, meanings, coding) with
        {
            LostByOutcome = losses,
            RowsNotAtRisk = complete.Length - rows.Length,
        };
        Grouping[] groupings =
        [
            .. roles.By.Select(column => Groups.Split(column, rows, roles.IsCategorical(column), notices)),
        ];
        return new Dataset(cohort, summary, Array.ConvertAll(rows, row => row + 1))
        {
            Ids = columns.Ids,
            IdColumn = options.Id,
            By = groupings,
            Notices = notices.Lines,
            Warnings = notices.Warnings,
            Remedies = notices.Remedies,
            OtherColumns =
            [
                .. roles.OtherColumns(),
                .. covariates.LeftOut.Select(column => (column.Key.Name, $"left out: {column.Value}")),
            ],
        };
    }

    /// <summary>Reads the rows, and settles what each column's cells are.</summary>
    private void ReadCells()
    {
        columns.Read();
        if (columns.Rows == 0)
            throw new InputException($"The table has a header on {table.LineWord} {table.Header.Line}, but no rows.");
        table.Tell(notices, blanksAreCensored: roles.Event.Values.KeepsBlanks);
        if (options.Covariates is null)
            DefaultCovariates.NoteNamelessColumns(table.Header, notices);
        foreach (var column in covariates.Chosen)
            Factors.WarnOfLevelsReadAsMissing(column, notices);
        covariates.LeaveOutUnsuitable();

        Column[] inTable = [.. Used.Union(roles.Times.InTable).Union(roles.By)];
        DecimalMarks.Settle(inTable, roles.Categorical, table.Separator, options.DecimalMark, notices);
        roles.Times.WorkOut(notices);
        covariates.FindFactors();
    }

    private int[] RequireRows(Column[] needed)
    {
        var rows = columns.CompleteRows(needed);
        return rows.Length > 0 ? rows : throw new InputException($"No row is complete. {DescribeMissing()}");
    }

    private Column? FindUnusedStart()
    {
        if (
            roles.Entry is not null
            || DelayedEntry.FindStart(roles.PossibleStarts.Union(covariates.Chosen), roles.Time) is not { } start
        )
            return null;
        covariates.LeaveOutStart(start);
        DelayedEntry.WarnOfUnusedStart(start, roles.Time, notices);
        return start;
    }

    private CovariateColumn Describe(Column column, int[] rows)
    {
        if (!covariates.IsFactor(column))
            return new CovariateColumn(column.Name);
        var reference = roles.References.GetValueOrDefault(column);
        return Factors.Describe(column, rows, roles.IsCategorical(column), reference, notices);
    }

    private Cohort BuildCohort(int[] rows, OutcomeCoding coding, CovariateColumn[] meanings)
    {
        string[] terms = [.. meanings.SelectMany(meaning => meaning.Terms())];
        CohortCheck.RequireSize(coding.Risks.Count, terms.Length);
        options.Limits.RequireRoomForCohort(columns.Rows, Used.Length, terms.Length);

        var times = roles.Time.Pick(rows);
        roles.Times.WarnOfOddTimes(rows, notices);
        var termValues = ExpandCovariates(meanings, rows);
        try
        {
            var entries = FollowUp.Entries(roles.Entry, rows, options.From);
            var cohort = Cohort.FromRaw(times, coding.Outcome, termValues, coding.Risks, terms, entries);
            CohortCheck.Validate(cohort, roles.Time.Name);
            return cohort;
        }
        catch (InputException error) when (ColumnSet.CountMissing(Used).Length > 0)
        {
            // The file may look sound, with the fault only in the rows that are left.
            throw new InputException(
                $"{error.Message} Only {rows.Length} rows are complete. {DescribeMissing()}",
                error
            );
        }
    }

    /// <summary>The values of each term of the model in the given rows, before they are standardised.</summary>
    private double[][] ExpandCovariates(CovariateColumn[] meanings, int[] rows)
    {
        var termValues = new List<double[]>();
        foreach (var (column, meaning) in covariates.Chosen.Zip(meanings))
        {
            var expanded = Factors.Expand(column, rows, meaning);
            if (meaning.Levels is null)
                NumberColumns.CheckCovariate(column, expanded[0], notices);
            termValues.AddRange(expanded);
        }

        return [.. termValues];
    }

    private void CheckPeople(Cohort cohort, Column? start)
    {
        var areAllDifferent = RepeatedRows.CheckIdentifiers(columns.Identifiers, options, start, notices);
        if (!areAllDifferent)
            RepeatedRows.CheckDuplicates(cohort, notices);
        if (cohort.Entry is not null)
            DelayedEntry.WarnOfThinStart(cohort, notices);
    }

    private DataSummary Summarise(Cohort cohort, CovariateColumn[] meanings, OutcomeCoding coding) =>
        DataSummary.Describe(cohort) with
        {
            RowsRead = columns.Rows,
            TimeColumn = roles.Time.Name,
            TimeSource = roles.Times.Source,
            EventColumn = roles.Event.Values.Name,
            EventColumns = roles.Event.Names.Count > 1 ? roles.Event.Names : null,
            EntryColumn = roles.Entry?.Name,
            From = options.From,
            Columns = meanings,
            Outcomes = coding.Values,
            MissingMarkers = options.Missing,
            NotMissing = options.NotMissing.Count > 0 ? options.NotMissing : null,
            Missing = ColumnSet.CountMissing(Used),
            WithoutEvents = EventGaps.Find(cohort, meanings),
        };

    private string DescribeMissing()
    {
        var worstFirst = ColumnSet.CountMissing(Used).OrderByDescending(count => count.Rows);
        var counts = Wording.List(worstFirst.Select(count => $"{Wording.Quote(count.Column)} ({count.Rows})"));
        return $"Of {Wording.Count(columns.Rows, "row")}, values are missing in {counts}.";
    }
}
