using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Designs;

/// <summary>
/// Some of a table's rows, counted from 0, for each of its imputations. An ordinary table has just one. The same place
/// in every imputation is the same person, or the same interval of theirs.
/// </summary>
internal sealed record TableRows(int[][] ByImputation)
{
    public int[] First => ByImputation[0];

    /// <summary>How many each imputation has.</summary>
    public int Count => First.Length;

    /// <summary>One imputation after another.</summary>
    public int[] Stacked => ByImputation is [var only] ? only : [.. ByImputation.SelectMany(rows => rows)];

    public static TableRows All(int rows) =>
        new([
            [.. Enumerable.Range(0, rows)],
        ]);

    /// <summary>Those that meet a condition in every imputation.</summary>
    public TableRows Where(Func<int, bool> condition)
    {
        if (ByImputation is [var only])
            return new TableRows([Array.FindAll(only, condition.Invoke)]);
        return At([.. Enumerable.Range(0, Count).Where(place => ByImputation.All(rows => condition(rows[place])))]);
    }

    /// <summary>Those that have a value in each of the columns.</summary>
    public TableRows CompleteIn(IEnumerable<Column> used) =>
        used.Where(column => column.MissingCells > 0)
            .Aggregate(this, (rows, column) => rows.Where(row => !column.IsMissing(row)));

    /// <summary>Those at the given places.</summary>
    public TableRows At(int[] places) => new(Array.ConvertAll(ByImputation, rows => Vectors.Pick(rows, places)));

    /// <summary>How many lack a value, in each of the columns that they lack any in.</summary>
    public MissingCount[] CountMissing(IEnumerable<Column> used)
    {
        var counts = used.Select(column => new MissingCount(column.Name, Count - CompleteIn([column]).Count));
        return [.. counts.Where(count => count.Rows > 0)];
    }
}
