using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Designs;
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

    private readonly FittedDesign fitted;
    private readonly DesignColumns design;
    private readonly GroupColumns groups;

    // When each row of a path starts; null if there are no paths to follow.
    private readonly TimeColumns? pathStarts;

    // These are null if the options ask for no outcome.
    private readonly TimeColumns? times;
    private readonly OutcomeColumn? outcome;

    private NewPeopleReader(Table table, string[] names, DataSummary model, NewPeopleOptions options)
    {
        this.table = table;
        this.model = model;
        fitted = new FittedDesign(table.Header, model, options);
        this.options = options with { Id = fitted.Id };
        columns = new ColumnSet(
            table,
            this.options,
            [.. model.MissingMarkers, .. options.Missing, .. options.Groups.Missing],
            [.. model.NotMissing ?? [], .. options.NotMissing, .. options.Groups.NotMissing]
        );
        inTable = Array.ConvertAll(names, Want);
        if (inTable.Distinct().Count() < inTable.Length)
        {
            throw new InputException(
                $"The table must have each of the model's columns, in its own letter case: {Wording.Quotes(names)}."
            );
        }

        covariates = [.. model.Columns.Select(meaning => (Want(meaning.Name), meaning))];
        design = fitted.Want(Want);
        groups = new GroupColumns(columns, options.Groups, model);
        if (fitted.PathStart is { } start)
        {
            var origin = model.TimeSource?.Origin is { } name ? Want(name) : null;
            pathStarts = new TimeColumns([columns.Want(start, "--entry")], entry: null, origin, model.TimeSource?.Unit);
        }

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
        if (model.Strata is not null)
            names.Add(model.Strata.Column);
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

        fitted.Tell(notices);

        var ids = fitted.JoinsRows ? columns.Ids : null;
        var hasPaths = pathStarts is not null && ids!.Distinct().Count() < columns.Rows;
        var start = hasPaths ? pathStarts!.Time : times?.Entry;
        Column[] followUp = [.. new[] { times?.Time, outcome?.Values, start }.OfType<Column>()];
        Column[] used = [.. followUp, .. design.Needed, .. covariates.Select(pair => pair.Column)];
        options.Limits.RequireRoomForCohort(columns.Rows, used.Length, model.Covariates.Count);

        var all = StackedImputations.Split(design.Imputation, columns, followUp, notices);
        var counting = all.Where(design.Counts);
        var complete = counting.CompleteIn(used);
        if (hasPaths)
            complete = WholePaths(counting, complete, ids!);
        var atRisk = times is null ? complete : FollowUp.RowsAtRisk(complete, times.Time, times.Entry, model.From);
        var persons = Persons.Find(all, atRisk, ids, start);
        var coding = CodeOutcomes(persons, start);
        var cohort = BuildCohort(persons, coding, start);

        var summary = model with
        {
            RowsRead = all.Count,
            RowsUsed = atRisk.Count,
            People = cohort.People == atRisk.Count ? null : cohort.People,
            Censored = cohort.People - cohort.Events.Sum(),
            Events = cohort.Events,
            Outcomes = coding.Values,
            Missing = counting.CountMissing(used),
            LostByOutcome = null,
            RowsNotAtRisk = complete.Count - atRisk.Count,
            RowsOfNoWeight = all.Count - counting.Count,
            Imputations = design.Imputation is null
                ? null
                : new(design.Imputation.Name, cohort.Imputations.Count, columns.Rows),
        };

        // A fit has said this of its own table.
        if (atRisk.Count < all.Count && !options.IsFitted)
            notices.Warn(DoubtCodes.RowsLeftOut, DataWarnings.LeftOut(summary));

        return new Dataset(cohort, summary, persons.RowNumbers)
        {
            ListedRows = persons.ListedRows,
            Ids = columns.Ids,
            IdColumn = options.Id,
            By = groups.Split(persons.AtEntry, cohort, notices),
            Notices = notices.Lines,
        };
    }

    /// <summary>A path that lacks a row would be another path, so the person gets no prediction.</summary>
    private static TableRows WholePaths(TableRows all, TableRows complete, List<string> ids)
    {
        HashSet<string> broken = [.. all.First.Except(complete.First).Select(row => ids[row].Trim())];
        return complete.Where(row => !broken.Contains(ids[row].Trim()));
    }

    /// <summary>The outcome of each of the stacked rows, once those of each person are found to fit together.</summary>
    private OutcomeCoding CodeOutcomes(Persons persons, Column? start)
    {
        var rows = persons.Rows.Stacked;
        IntervalChecks.RequireSteady(persons, design);
        if (outcome is null)
        {
            if (persons.First is not null)
            {
                IntervalChecks.RequireDistinctStarts(persons, start!);
                notices.Note(
                    $"Rows with the same {Wording.Quote(options.Id!)} are one person's path. "
                        + "Each row's values hold from "
                        + $"its start until the next, the first row's from {model.Origin}, and the last row's for good."
                );
            }

            // People without an outcome stand in the cohort as censored.
            return new OutcomeCoding(model.Risks, [], new int[rows.Length]);
        }

        var coding = OutcomeCoding.Apply(outcome.Values, rows, model);
        if (persons.First is not null)
        {
            // Censoring that is modelled as a risk happens only on a person's last row.
            var censoring = model.CensoringAsRisk ? model.Risks.Count : 0;
            HashSet<int> events = [.. rows.Where((_, i) => coding.Outcome[i] != censoring)];
            IntervalChecks.CheckFollowUp(persons, start!, times!.Time, events.Contains, notices);
        }

        return coding;
    }

    private Cohort BuildCohort(Persons persons, OutcomeCoding coding, Column? start)
    {
        var rows = persons.Rows.Stacked;
        var entries = times is null ? start?.Pick(rows) : FollowUp.Entries(start, rows, model.From);

        // A path's rows have only starts, and a prediction reads nothing else.
        var exits = times?.Time.Pick(rows) ?? entries ?? new double[rows.Length];
        var stacked = new Cohort(exits, coding.Outcome, RawTerms(rows), model.Risks, model.Covariates, entries)
        {
            Strata = design.Strata is null ? null : StratumLevels.Match(design.Strata, rows, model.Strata!).IfSeveral(),
        };
        var raw = persons.Assemble(design.Weigh(stacked, rows));
        design.RequireCountable(raw);

        var cohort = Scaling.Apply(raw, model.Covariates);
        var haveUnits = covariates.SelectMany(pair => pair.Meaning.Terms().Select(_ => pair.Meaning.Levels is null));
        foreach (var (j, hasUnit) in haveUnits.Index())
            CheckMean(cohort.Z[j], model.Covariates[j], hasUnit);
        return design.Weights is null ? cohort : WeightScale.Multiply(cohort, model.Weights!.Scale);
    }

    private void CheckNumbers()
    {
        var factors = covariates.Where(pair => pair.Meaning.Levels is not null).Select(pair => pair.Column);
        Column[] all = [.. inTable.Union(design.Needed).Union(pathStarts?.InTable ?? []).Union(groups.All)];
        DecimalMarks.Settle(all, factors.Union(groups.Categorical), table.Separator, options.DecimalMark, notices);
        foreach (var (column, meaning) in covariates)
        {
            if (meaning.Levels is null)
                NumberColumns.RequireNumbers(column);
        }

        times?.WorkOut(notices);
        pathStarts?.WorkOut(notices);
        design.Check();
    }

    /// <summary>The values of each term in the given rows, before they are standardised.</summary>
    private double[][] RawTerms(int[] rows) =>
        [.. covariates.SelectMany(pair => Factors.Expand(pair.Column, rows, pair.Meaning))];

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
