using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Designs;

/// <summary>
/// The rows used, person by person in the order of the table. A person has several where rows are intervals.
/// </summary>
/// <param name="Rows">Each person's together, and in order of time.</param>
/// <param name="First">
/// The place of each person's first, and then the number of rows. Null if each has just one.
/// </param>
/// <param name="RowNumbers">The number in the table, from 1, of each person's first row there.</param>
/// <param name="ListedRows">The same of everybody in the table, used or not. Null if that is every row.</param>
internal sealed record Persons(TableRows Rows, int[]? First, int[] RowNumbers, int[]? ListedRows)
{
    /// <summary>Each person's row at entry, one imputation after another.</summary>
    public int[] AtEntry => (First is null ? Rows : Rows.At(First[..^1])).Stacked;

    /// <param name="all">Every row of the table's imputations.</param>
    /// <param name="used">Those that are used.</param>
    /// <param name="ids">Each row's identifier, if rows that share one are to be a person's intervals.</param>
    /// <param name="start">When each row begins, or null if they have no start.</param>
    public static Persons Find(TableRows all, TableRows used, IReadOnlyList<string>? ids, Column? start)
    {
        if (ids is null || start is null || FirstRows(all.First, ids) is not { } firstRowOf)
        {
            var listed = all.ByImputation.Length > 1 ? Numbers(all.First) : null;
            return new Persons(used, First: null, Numbers(used.First), listed);
        }

        if (used.First.Where(row => MissingMarkers.IsUsual(ids[row])).ToList() is [var nameless, ..])
            throw start.Fault(
                $"has an interval on {start.Place(nameless)} that is nobody's: its identifier is missing."
            );

        var people = Enumerable
            .Range(0, used.Count)
            .GroupBy(place => firstRowOf[used.First[place]])
            .OrderBy(own => own.Key)
            .ToList();
        var inOrder = Array.ConvertAll(used.ByImputation, rows =>
            people.SelectMany(own => own.Select(place => rows[place]).OrderBy(row => start[row])).ToArray()
        );
        var first = new int[people.Count + 1];
        for (var person = 0; person < people.Count; person++)
            first[person + 1] = first[person] + people[person].Count();

        var everybody = firstRowOf.Values.Distinct().Order();
        return new Persons(new TableRows(inOrder), first, Numbers(people.Select(own => own.Key)), Numbers(everybody));
    }

    /// <summary>Each pair of one person's rows that follow each other, in every imputation.</summary>
    public IEnumerable<(int Person, int Earlier, int Later)> Successions()
    {
        foreach (var rows in Rows.ByImputation)
        {
            for (var person = 0; person + 1 < First?.Length; person++)
            {
                for (var place = First[person] + 1; place < First[person + 1]; place++)
                    yield return (person, rows[place - 1], rows[place]);
            }
        }
    }

    /// <summary>Makes people and imputations of a cohort that has the stacked rows.</summary>
    public Cohort Assemble(Cohort stacked)
    {
        var imputations = new Cohort[Rows.ByImputation.Length];
        for (var m = 0; m < imputations.Length; m++)
        {
            var own =
                imputations.Length == 1 ? stacked : stacked.Subset([.. Enumerable.Range(m * Rows.Count, Rows.Count)]);
            imputations[m] = First is null ? own : Paths.Join(own, First);
        }

        return imputations[0] with
        {
            OtherImputations = imputations[1..],
        };
    }

    /// <summary>For each row, the first that has its identifier. Null if no identifier repeats.</summary>
    private static Dictionary<int, int>? FirstRows(int[] rows, IReadOnlyList<string> ids)
    {
        Dictionary<string, int> firstRowOfId = [];
        Dictionary<int, int> firstRows = [];
        foreach (var row in rows)
        {
            var id = ids[row].Trim();
            var isFirst = MissingMarkers.IsUsual(id) || firstRowOfId.TryAdd(id, row);
            firstRows[row] = isFirst ? row : firstRowOfId[id];
        }

        return firstRows.Any(pair => pair.Key != pair.Value) ? firstRows : null;
    }

    private static int[] Numbers(IEnumerable<int> rows) => [.. rows.Select(row => row + 1)];
}
