using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Meaning;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input;

/// <summary>Reads a table on a fitted model's levels, outcome coding and scaling. Any number of complete rows will do, even none.</summary>
internal static class NewPeopleReader
{
    // In standard deviations of the fitted cohort. A mean this far off is more likely another unit than other people.
    private const double FarOff = 6;

    public static Dataset Read(string path, DataSummary model, NewPeopleOptions options)
    {
        string[] followUp = options.WithOutcome
            ? [model.TimeColumn, model.EventColumn, .. model.EntryColumn is null ? [] : (string[])[model.EntryColumn]]
            : [];
        string[] names = [.. followUp, .. model.Columns.Select(column => column.Name)];
        using var table = Table.Open(path, options.Id is null ? names : [.. names, options.Id], options);
        var columns = new ColumnSet(table, options, [.. model.MissingMarkers, .. options.Missing]);
        var used = Array.ConvertAll(names, name => columns.Want(name, "the model was fitted with it"));
        if (used.Distinct().Count() < used.Length)
            throw new InputException(
                $"The table must have each of the model's columns, in its own letter case: {Wording.Quotes(names)}."
            );
        if (options.WithOutcome)
            used[1].KeepsBlanks = model.Outcomes.Any(outcome => outcome.Value == Column.Blank);
        columns.Read();

        List<string> notices = [.. table.Notices()];
        var covariates = used[followUp.Length..]
            .Zip(model.Columns, (column, meaning) => (Column: column, Meaning: meaning))
            .ToList();
        var factors = covariates.Where(one => one.Meaning.Levels is not null).Select(one => one.Column);
        DecimalMarks.Settle(used, factors, table.Separator, options.DecimalMark, notices);
        foreach (var (column, _) in covariates.Where(one => one.Meaning.Levels is null))
            NumberColumns.RequireNumbers(column);
        var entry = followUp.Length > 2 ? used[2] : null;
        if (options.WithOutcome)
            FollowUp.Check(used[0], entry);

        var rows = columns.CompleteRows(used);
        options.Limits.RequireRoom(columns.Rows, 9 * used.Length + 8 * (model.Covariates.Count + 3));
        var z = new List<double[]>();
        foreach (var (column, meaning) in covariates)
        {
            foreach (var values in Factors.Expand(column, rows, meaning))
                z.Add(Standardise(values, model.Covariates[z.Count], meaning.Levels is null ? notices : []));
        }

        var outcomes = options.WithOutcome
            ? OutcomeCoding.Apply(used[1], rows, model)
            : new OutcomeCoding(model.Risks, [], new int[rows.Length]);
        var time = options.WithOutcome ? used[0].Pick(rows) : new double[rows.Length];
        var cohort = new Cohort(time, outcomes.Outcome, [.. z], model.Risks, model.Covariates, entry?.Pick(rows));
        var summary = model with
        {
            RowsRead = columns.Rows,
            RowsUsed = rows.Length,
            Censored = rows.Length - cohort.Events.Sum(),
            Events = cohort.Events,
            Outcomes = outcomes.Values,
            Missing = ColumnSet.CountMissing(used),
        };
        if (rows.Length < columns.Rows)
            notices.Add($"warning: {DataWarnings.LeftOut(summary)}");
        return new Dataset(cohort, summary, Array.ConvertAll(rows, row => row + 1))
        {
            Ids = columns.Ids,
            IdColumn = options.Id,
            Notices = notices,
        };
    }

    private static double[] Standardise(double[] values, Covariate covariate, List<string> notices)
    {
        foreach (ref var value in values.AsSpan())
            value = covariate.Standardise(value);
        var mean = values.Length == 0 ? 0 : values.Average();
        if (!double.IsFinite(mean))
            throw new InputException(
                $"The values of column {Wording.Quote(covariate.Name)} are too large to compute with."
            );
        if (Math.Abs(mean) > FarOff)
        {
            notices.Add(
                $"warning: Column {Wording.Quote(covariate.Name)} averages {covariate.Mean + mean * covariate.Sd:G4} here, but {covariate.Mean:G4} "
                    + $"(SD {covariate.Sd:G3}) where the model was fitted. Is it in the same unit?"
            );
        }

        return values;
    }
}
