using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Meaning;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input;

/// <summary>
/// Reads a table with a fitted model's levels, outcome coding and scaling. Any number of complete rows will do, even
/// none.
/// </summary>
internal sealed class NewPeopleReader
{
    // In standard deviations of the fitted cohort. A mean this far off is more likely another unit than other people.
    private const double SuspiciousShift = 6;

    private readonly Table table;
    private readonly DataSummary model;
    private readonly NewPeopleOptions options;
    private readonly ColumnSet columns;
    private readonly Notices notices = new();
    private readonly Column[] inTable;
    private readonly (Column Column, CovariateColumn Meaning)[] covariates;

    // These are null if the options ask for no outcome.
    private readonly TimeColumns? times;
    private readonly OutcomeColumn? outcome;

    private NewPeopleReader(Table table, string[] names, DataSummary model, NewPeopleOptions options)
    {
        this.table = table;
        this.model = model;
        this.options = options;
        columns = new ColumnSet(
            table,
            options,
            [.. model.MissingMarkers, .. options.Missing],
            [.. model.NotMissing ?? [], .. options.NotMissing]
        );
        inTable = Array.ConvertAll(names, Want);
        if (inTable.Distinct().Count() < inTable.Length)
        {
            throw new InputException(
                $"The table must have each of the model's columns, in its own letter case: {Wording.Quotes(names)}."
            );
        }

        covariates = [.. model.Columns.Select(meaning => (Want(meaning.Name), meaning))];
        if (options.WithOutcome)
        {
            var entry = model.EntryColumn is null ? null : Want(model.EntryColumn);
            var origin = model.TimeSource?.Origin is { } name ? Want(name) : null;
            times = new TimeColumns([.. ExitNames(model).Select(Want)], entry, origin, model.TimeSource?.Unit);
            Column[] outcomeColumns = [.. EventNames(model).Select(Want)];
            outcomeColumns[0].KeepsBlanks = model.Outcomes.Any(known => known.Value == Column.Blank);
            outcome = new OutcomeColumn(outcomeColumns);
        }
    }

    /// <summary>Reads a file, or standard input if the path is a dash.</summary>
    public static Dataset Read(string path, DataSummary model, NewPeopleOptions options)
    {
        var names = NeededNames(model, options.WithOutcome);
        string[] wantedNames = options.Id is null ? names : [.. names, options.Id];
        using var table = Table.Open(path, wantedNames, options);
        return new NewPeopleReader(table, names, model, options).Read();
    }

    private static string[] NeededNames(DataSummary model, bool withOutcome)
    {
        var names = new List<string>();
        if (withOutcome)
        {
            names.AddRange(ExitNames(model));
            names.AddRange(EventNames(model));
            if (model.EntryColumn is not null)
                names.Add(model.EntryColumn);
            if (model.TimeSource?.Origin is { } origin)
                names.Add(origin);
        }

        names.AddRange(model.Columns.Select(column => column.Name));
        return [.. names];
    }

    private static IReadOnlyList<string> ExitNames(DataSummary model) =>
        model.TimeSource?.Columns ?? [model.TimeColumn];

    private static IReadOnlyList<string> EventNames(DataSummary model) => model.EventColumns ?? [model.EventColumn];

    private Column Want(string name) => columns.Want(name, "the model was fitted with it");

    private Dataset Read()
    {
        columns.Read();
        table.Tell(notices, blanksAreCensored: outcome?.Values.KeepsBlanks == true);
        CheckNumbers();

        var time = times?.Time;
        var entry = times?.Entry;
        Column?[] followUp = [time, outcome?.Values, entry];
        Column[] used = [.. followUp.OfType<Column>(), .. covariates.Select(pair => pair.Column)];
        var complete = columns.CompleteRows(used);
        var rows = time is null ? complete : FollowUp.RowsAtRisk(complete, time, entry, model.From);
        options.Limits.RequireRoomForCohort(columns.Rows, used.Length, model.Covariates.Count);
        var terms = StandardisedTerms(rows);

        // People without an outcome stand in the cohort as censored at time 0.
        var outcomes = outcome is null
            ? new OutcomeCoding(model.Risks, [], new int[rows.Length])
            : OutcomeCoding.Apply(outcome.Values, rows, model);
        var exits = time?.Pick(rows) ?? new double[rows.Length];
        var entries = FollowUp.Entries(entry, rows, model.From);
        var cohort = new Cohort(exits, outcomes.Outcome, terms, model.Risks, model.Covariates, entries);

        var summary = model with
        {
            RowsRead = columns.Rows,
            RowsUsed = rows.Length,
            Censored = rows.Length - cohort.Events.Sum(),
            Events = cohort.Events,
            Outcomes = outcomes.Values,
            Missing = ColumnSet.CountMissing(used),
            LostByOutcome = null,
            RowsNotAtRisk = complete.Length - rows.Length,
        };
        if (rows.Length < columns.Rows)
            notices.Warn(DoubtCodes.RowsLeftOut, DataWarnings.LeftOut(summary));
        return new Dataset(cohort, summary, Array.ConvertAll(rows, row => row + 1))
        {
            Ids = columns.Ids,
            IdColumn = options.Id,
            Notices = notices.Lines,
        };
    }

    private void CheckNumbers()
    {
        var factors = covariates.Where(pair => pair.Meaning.Levels is not null).Select(pair => pair.Column);
        DecimalMarks.Settle(inTable, factors, table.Separator, options.DecimalMark, notices);
        foreach (var (column, meaning) in covariates)
        {
            if (meaning.Levels is null)
                NumberColumns.RequireNumbers(column);
        }

        times?.WorkOut(notices);
    }

    /// <summary>The values of each term (z), by the mean and standard deviation of the fitted cohort.</summary>
    private double[][] StandardisedTerms(int[] rows)
    {
        var terms = new List<double[]>();
        foreach (var (column, meaning) in covariates)
        {
            foreach (var values in Factors.Expand(column, rows, meaning))
            {
                var covariate = model.Covariates[terms.Count];
                foreach (ref var value in values.AsSpan())
                    value = covariate.Standardise(value);
                CheckMean(values, covariate, hasUnit: meaning.Levels is null);
                terms.Add(values);
            }
        }

        return [.. terms];
    }

    private void CheckMean(double[] standardised, Covariate covariate, bool hasUnit)
    {
        var name = Wording.Quote(covariate.Name);
        var shift = standardised.Length == 0 ? 0 : standardised.Average();
        if (!double.IsFinite(shift))
            throw new InputException($"The values of column {name} are too large to compute with.");
        if (hasUnit && Math.Abs(shift) > SuspiciousShift)
        {
            var mean = covariate.Mean + shift * covariate.Sd;
            notices.Warn(
                DoubtCodes.OtherUnit,
                $"Column {name} averages {mean:G4} here, but {covariate.Mean:G4} "
                    + $"(SD {covariate.Sd:G3}) where the model was fitted. Is it in the same unit?"
            );
        }
    }
}
