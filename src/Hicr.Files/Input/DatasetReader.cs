using System.Globalization;
using Hicr.Engine;
using Hicr.Engine.Cohorts;
using Hicr.Engine.Results;
using nietras.SeparatedValues;

namespace Hicr.Files.Input;

/// <summary>Reads comma-separated numbers, in which outcome 0 is censored and an empty cell or NA is missing.</summary>
internal static class DatasetReader
{
    public static Dataset Read(string path, ReadOptions options)
    {
        if (!File.Exists(path))
            throw new InputException($"There is no file '{path}'.");
        using var reader = Sep.New(',').Reader(o => o with { HasHeader = false, Unescape = true, DisableColCountCheck = true }).FromFile(path);
        string[] header = reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
        string[] names = [options.Time, options.Event, .. options.Covariates ?? header.Except([options.Time, options.Event])];
        var places = Array.ConvertAll(names, name => header.AsSpan().Count(name) == 1 && names.AsSpan().Count(name) == 1
            ? Array.IndexOf(header, name)
            : throw new InputException($"Line 1 must name the column '{name}' once, and it can have only one role. The columns are: {string.Join(", ", header)}."));

        var rows = new List<double[]>();
        foreach (var row in reader)
        {
            if (row.ColCount != header.Length)
                throw new InputException($"Line {row.LineNumberFrom} has {row.ColCount} columns, but the header has {header.Length}.");
            var values = new double[names.Length];
            for (var j = 0; j < names.Length; j++)
                values[j] = Parse(row[places[j]].Span, row.LineNumberFrom, names[j], mayBeNegative: j > 1);
            rows.Add(values);
        }

        int[] complete = [.. Enumerable.Range(0, rows.Count).Where(row => !rows[row].Any(double.IsNaN))];
        double[][] columns = [.. names.Select((_, j) => Array.ConvertAll(complete, row => rows[row][j]))];
        List<double> risks = [.. columns[1].Where(code => code != 0).Distinct().Order()];
        if (risks.Count == 0 || !columns[1].Contains(0))
            throw new InputException($"Column '{options.Event}' must hold both events and censored rows (0) among the complete rows.");
        var cohort = Cohort.FromRaw(
            columns[0], Array.ConvertAll(columns[1], code => risks.IndexOf(code) + 1), columns[2..],
            [.. risks.Select(code => code.ToString(CultureInfo.InvariantCulture))], names[2..]);
        var summary = DataSummary.Of(cohort) with
        {
            RowsRead = rows.Count,
            TimeColumn = options.Time,
            EventColumn = options.Event,
            Missing = [.. names.Select((name, j) => new MissingCount(name, rows.Count(row => double.IsNaN(row[j])))).Where(count => count.Rows > 0)],
        };
        return new Dataset(cohort, summary, Array.ConvertAll(complete, row => row + 1));
    }

    public static double Parse(ReadOnlySpan<char> cell, int line, string column, bool mayBeNegative) =>
        cell is "" or "NA" ? double.NaN
        : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) && (mayBeNegative || value >= 0) ? value
        : throw new InputException($"Line {line}, column '{column}': '{cell}' is not a number{(mayBeNegative ? "" : " of 0 or more")}.");
}
