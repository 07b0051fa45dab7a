using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Designs;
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

    // Every row of the table's imputations, and those among them that have no frequency or weight of 0.
    private readonly TableRows all;
    private readonly TableRows counting;

    /// <summary>Reads the rows, and settles what each column's cells are.</summary>
    private DatasetReader(Table table, ReadOptions given)
    {
        this.table = table;
        var id = given.Id ?? (given.Imputation is null ? null : StackedImputations.FindIdentifier(table.Header));
        options = given with { Id = id };
        columns = new ColumnSet(table, options, options.Missing, options.NotMissing);
        roles = new Roles(table.Header, columns, options);
        covariates = new CovariateChoice(roles, notices);

        ReadCells();
        all = StackedImputations.Split(roles.Design.Imputation, columns, roles.FollowUpColumns, notices);
        counting = all.Where(roles.Design.Counts);
    }

    /// <summary>The columns in which a row must have a value.</summary>
    private Column[] Used => [.. roles.FollowUpColumns, .. roles.Design.Needed, .. covariates.Chosen];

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
        var withFollowUp = RequireRows(roles.FollowUpColumns);
        var outcomes = Outcomes.Understand(roles.Event, options.Censored, notices);
        var start = FindUnusedStart();
        covariates.LeaveOutLeaks(FollowUpSample.Draw(withFollowUp.First, roles.Time, roles.Entry, outcomes), outcomes);

        var complete = RequireRows(Used);
        if (covariates.LeaveOutConstants(complete.Stacked))
            complete = RequireRows(Used);
        var losses = LostRows.Check(outcomes, counting.First, complete.First, Used, roles, notices);
        var atRisk = FollowUp.RowsAtRisk(complete, roles.Time, roles.Entry, options.From);
        FollowUp.TellOfRowsNotAtRisk(complete.First, atRisk.First, roles, outcomes, options.From, notices);
        var persons = FindPersons(atRisk, outcomes);

        var rows = persons.Rows.Stacked;
        var coding = OutcomeCoding.Decide(outcomes, rows, options.Primary, notices);
        CovariateColumn[] meanings = [.. covariates.Chosen.Select(column => Describe(column, rows))];
        var strata = roles.Design.Strata is { } column
            ? StratumLevels.Find(column, rows, roles.IsCategorical(column), notices)
            : null;
        var cohort = BuildCohort(persons, coding, meanings, strata);
        CheckPeople(cohort, persons, start);

        var summary = Summarise(cohort, meanings, persons, strata) with
        {
            Outcomes = [.. coding.Values.Select(value => InFirstImputation(value, outcomes, persons.Rows))],
            LostByOutcome = losses,
            RowsNotAtRisk = complete.Count - atRisk.Count,
        };
        return new Dataset(cohort, summary, persons.RowNumbers)
        {
            ListedRows = persons.ListedRows,
            Ids = columns.Ids,
            IdColumn = options.Id,
            By =
            [
                .. roles.By.Select(by => Groups.Split(by, persons.AtEntry, cohort, roles.IsCategorical(by), notices)),
            ],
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

    private static OutcomeValue InFirstImputation(OutcomeValue value, Outcomes outcomes, TableRows rows)
    {
        if (rows.ByImputation.Length == 1)
            return value;

        var code = Array.IndexOf(outcomes.All.Labels, value.Value);
        return value with { Rows = rows.First.Count(row => outcomes.All.Codes[row] == code) };
    }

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
        foreach (var column in roles.PossibleDesigns)
            UnusedDesigns.Warn(column, notices);
        covariates.LeaveOutUnsuitable();

        Column[] inTable = [.. Used.Union(roles.Times.InTable).Union(roles.By)];
        DecimalMarks.Settle(inTable, roles.Categorical, table.Separator, options.DecimalMark, notices);
        roles.Times.WorkOut(notices);
        LevelOrder.Declare(options.Levels, roles.PossibleFactors);
        roles.Design.Check();
        covariates.FindFactors();
    }

    private TableRows RequireRows(Column[] needed)
    {
        if (counting.Count == 0)
            throw new InputException("Every row has a frequency or weight of 0.");

        var rows = counting.CompleteIn(needed);
        return rows.Count > 0 ? rows : throw new InputException($"No row is complete. {DescribeMissing()}");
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

    private Persons FindPersons(TableRows rows, Outcomes outcomes)
    {
        var persons = Persons.Find(all, rows, columns.Ids, roles.Entry);
        if (persons.First is not null)
            IntervalChecks.CheckFollowUp(persons, roles.Entry!, roles.Time, row => outcomes.KindOf(row) > 0, notices);
        IntervalChecks.RequireSteady(persons, roles.Design);
        return persons;
    }

    private CovariateColumn Describe(Column column, int[] rows)
    {
        if (!covariates.IsFactor(column))
            return new CovariateColumn(column.Name);

        var reference = roles.References.GetValueOrDefault(column);
        return Factors.Describe(column, rows, roles.IsCategorical(column), reference, notices);
    }

    private Cohort BuildCohort(Persons persons, OutcomeCoding coding, CovariateColumn[] meanings, Strata? strata)
    {
        Covariate[] terms = [.. meanings.SelectMany(meaning => meaning.Terms()).Select(Covariate.Raw)];
        CohortCheck.RequireSize(coding.Risks.Count, terms.Length);
        options.Limits.RequireRoomForCohort(columns.Rows, Used.Length, terms.Length);

        var rows = persons.Rows.Stacked;
        roles.Times.WarnOfOddTimes(persons.Rows.First, notices);
        var entries = FollowUp.Entries(roles.Entry, rows, options.From);
        var stacked = new Cohort(
            roles.Time.Pick(rows),
            coding.Outcome,
            ExpandCovariates(meanings, rows),
            coding.Risks,
            terms,
            entries
        )
        {
            Strata = strata.IfSeveral(),
        };
        var raw = persons.Assemble(roles.Design.Weigh(stacked, rows));
        roles.Design.RequireCountable(raw);
        try
        {
            var cohort = Scaling.Standardise(raw);
            CohortCheck.Validate(cohort, roles.Time.Name);
            return cohort;
        }
        catch (InputException error) when (counting.CountMissing(Used).Length > 0)
        {
            // The file may look sound, with the fault only in the rows that are left.
            throw new InputException(
                $"{error.Message} Only {persons.Rows.Count} rows are complete. {DescribeMissing()}",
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

            // In all imputations together, each observed value would seem suspiciously common.
            var firstRows = rows.Length / all.ByImputation.Length;
            if (meaning.Levels is null)
                NumberColumns.CheckCovariate(
                    column,
                    firstRows == rows.Length ? expanded[0] : expanded[0][..firstRows],
                    notices
                );
            termValues.AddRange(expanded);
        }

        return [.. termValues];
    }

    private void CheckPeople(Cohort cohort, Persons persons, Column? start)
    {
        if (persons.First is null && cohort.Frequencies is null)
        {
            IdentifierColumn[] identifiers = [.. columns.Identifiers.Select(column => column.In(all.First))];
            var areAllDifferent = RepeatedRows.CheckIdentifiers(identifiers, options, start, notices);
            if (!areAllDifferent)
                RepeatedRows.CheckDuplicates(cohort, notices);
        }

        if (cohort.Entry is not null)
            DelayedEntry.WarnOfThinStart(cohort, notices);
    }

    private DataSummary Summarise(Cohort cohort, CovariateColumn[] meanings, Persons persons, Strata? strata)
    {
        var design = roles.Design;
        return DataSummary.Describe(cohort) with
        {
            RowsRead = all.Count,
            RowsUsed = persons.Rows.Count,
            RowsOfNoWeight = all.Count - counting.Count,
            People = cohort.People == persons.Rows.Count ? null : cohort.People,
            TimeColumn = roles.Time.Name,
            TimeSource = roles.Times.Source,
            EventColumn = roles.Event.Values.Name,
            EventColumns = roles.Event.Names.Count > 1 ? roles.Event.Names : null,
            EntryColumn = roles.Entry?.Name,
            From = options.From,
            IdColumn = persons.First is null ? null : options.Id,
            Strata = strata is null ? null : StrataSummary.Describe(design.Strata!.Name, strata.Names, cohort),
            FrequencyColumn = design.Frequency?.Name,
            Weights = design.Weights is null ? null : new WeightSummary(design.Weights.Name),
            Imputations = design.Imputation is null
                ? null
                : new(design.Imputation.Name, cohort.Imputations.Count, columns.Rows),
            Columns = meanings,
            MissingMarkers = options.Missing,
            NotMissing = options.NotMissing.Count > 0 ? options.NotMissing : null,
            Missing = counting.CountMissing(Used),
            WithoutEvents = EventGaps.Find(cohort.Intervals, meanings),
        };
    }

    private string DescribeMissing()
    {
        var worstFirst = counting.CountMissing(Used).OrderByDescending(count => count.Rows);
        var counts = Wording.List(worstFirst.Select(count => $"{Wording.Quote(count.Column)} ({count.Rows})"));
        return $"Of {Wording.Count(all.Count, "row")}, values are missing in {counts}.";
    }
}
