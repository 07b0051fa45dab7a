using Hicr.Engine;
using Hicr.Engine.Cohorts;
using Hicr.Engine.Results;
using nietras.SeparatedValues;

namespace Hicr.Files.Input;

/// <summary>Reads comma-separated numbers on a fitted model's scaling.</summary>
internal static class NewPeopleReader
{
    public static Dataset Read(string path, DataSummary model, NewPeopleOptions options)
    {
        using var reader = Sep.New(',').Reader(o => o with { Unescape = true }).FromFile(path);
        string[] names = [.. model.Covariates.Select(covariate => covariate.Name), .. options.WithOutcome ? [model.TimeColumn, model.EventColumn] : (string[])[]];
        if (names.Except(reader.Header.ColNames).FirstOrDefault() is { } absent)
            throw new InputException($"There is no column '{absent}'.");
        var (rows, ids) = (new List<double[]>(), new List<string>());
        foreach (var row in reader)
        {
            rows.Add(new double[names.Length]);
            for (var j = 0; j < names.Length; j++)
                rows[^1][j] = DatasetReader.Parse(row[names[j]].Span, row.LineNumberFrom, names[j], mayBeNegative: true);
            ids.Add(options.Id is null ? "" : row[options.Id].ToString());
        }

        int[] complete = [.. Enumerable.Range(0, rows.Count).Where(row => !rows[row].Any(double.IsNaN))];
        var cohort = new Cohort(
            Array.ConvertAll(complete, row => options.WithOutcome ? rows[row][^2] : 0),
            Array.ConvertAll(complete, row => options.WithOutcome ? model.Risks.ToList().IndexOf($"{rows[row][^1]}") + 1 : 0),
            [.. model.Covariates.Select((covariate, j) => Array.ConvertAll(complete, row => covariate.Standardise(rows[row][j])))],
            model.Risks, model.Covariates);
        return new Dataset(cohort, model with { RowsRead = rows.Count, RowsUsed = complete.Length }, Array.ConvertAll(complete, row => row + 1))
        {
            Ids = options.Id is null ? null : ids,
            IdColumn = options.Id,
        };
    }
}
