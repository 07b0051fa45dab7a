using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Tables;
using MathNet.Numerics.Distributions;

namespace Hicr.Files.Input.Doubts;

/// <summary>Warns where rows are not each a person of their own.</summary>
internal static class RepeatedRows
{
    // An identifier that nobody named is a centre's or a family's, if so many rows share each on average.
    private const int MostRowsOfAPerson = 20;

    // Equal rows are no chance if there are so many times more than expected, and that is so unlikely.
    private const double ExcessFactor = 5;
    private const double Chance = 1e-4;
    private const int FewestEventsToMiss = 5;

    /// <summary>The columns that may tell people apart: that of --id, or else all whose names suggest it.</summary>
    public static IEnumerable<int> IdentifierPlaces(Header header, string? id)
    {
        if (id is not null)
            return [header.Find(id, "--id")];
        var places = Enumerable.Range(0, header.Names.Length);
        return places.Where(place => Identifiers.MayNamePeople(header.Names[place]));
    }

    /// <param name="identifiers">From <see cref="IdentifierPlaces"/>.</param>
    /// <param name="options">Whether --id and --entry were given.</param>
    /// <param name="start">A column that seems to hold each row's start, though --entry does not name it.</param>
    /// <param name="notices">Gets the warning.</param>
    /// <returns>Whether some identifier shows that every row is another person.</returns>
    public static bool CheckIdentifiers(
        IReadOnlyList<IdentifierColumn> identifiers,
        ReadOptions options,
        Column? start,
        Notices notices
    )
    {
        List<(IdentifierColumn Column, int People)> counts =
        [
            .. identifiers.Where(column => column.Filled > 0).Select(column => (column, column.CountDistinct())),
        ];
        if (counts.Exists(count => count.People == count.Column.Filled))
            return true;

        counts.RemoveAll(count => options.Id is null && count.Column.Filled > MostRowsOfAPerson * count.People);
        if (counts.Count > 0)
        {
            var (column, people) = counts.MaxBy(count => count.People);
            WarnOfPeople(column, people, options, start, notices);
        }

        return false;
    }

    /// <summary>
    /// Equal rows also come by chance where times are coarse and covariates few. If follow-up and covariates had
    /// nothing to do with each other, the share of pairs that agree in both would be the product of the two shares.
    /// </summary>
    public static void CheckDuplicates(Cohort cohort, Notices notices)
    {
        if (cohort.Z.Length == 0)
            return;
        var followUps = Hashes([
            cohort.Time,
            Array.ConvertAll(cohort.Outcome, outcome => (double)outcome),
            cohort.Entry ?? cohort.Time,
        ]);
        var covariates = Hashes(cohort.Z);
        var wholeRows = new ulong[cohort.Rows];
        for (var row = 0; row < wholeRows.Length; row++)
            wholeRows[row] = Fingerprint.Mix(followUps[row], covariates[row]);
        var (repeats, pairs) = Fingerprint.CountEqual(wholeRows);
        if (repeats == 0 || AreOnlyCensored(repeats, wholeRows, cohort))
            return;

        var allPairs = cohort.Rows * (cohort.Rows - 1.0) / 2;
        var expected = Fingerprint.CountEqual(followUps).Pairs * Fingerprint.CountEqual(covariates).Pairs / allPairs;
        if (pairs < ExcessFactor * expected || 1 - Poisson.CDF(expected, repeats - 1) > Chance)
            return;
        notices.Warn(
            DoubtCodes.DuplicateRows,
            $"The table has {Wording.Count(repeats, "duplicate row")}, the same as an earlier one in every column "
                + "used, which is far more than chance gives. Each counts as a person of its own: remove any copies."
        );
    }

    /// <summary>A whole group may be censored on one day. Copies would include some events.</summary>
    private static bool AreOnlyCensored(int repeats, ulong[] wholeRows, Cohort cohort)
    {
        ulong[] withEvent = [.. wholeRows.Where((_, row) => cohort.Outcome[row] > 0)];
        var eventsIfCopied = (double)repeats * withEvent.Length / cohort.Rows;
        return eventsIfCopied >= FewestEventsToMiss && Fingerprint.CountEqual(withEvent).Repeats == 0;
    }

    private static void WarnOfPeople(
        IdentifierColumn column,
        int people,
        ReadOptions options,
        Column? start,
        Notices notices
    )
    {
        List<Remedy> remedies = options.Id is null ? [new Remedy("--id", column.Name)] : [];
        List<string> added = [.. remedies.Select(remedy => $"{remedy}")];
        if (options.Entry is null)
            added.Add(start is null ? "--entry COLUMN" : $"{new Remedy("--entry", start.Name)}");

        var advice =
            $"Keep one row for each, or if the rows are intervals with a start, add {string.Join(' ', added)}.";
        var hasStart = start is not null || options.Entry is not null;
        notices.Warn(
            DoubtCodes.RepeatedPeople,
            $"Column {Wording.Quote(column.Name)} repeats: {column.Filled} rows are of {people} people, "
                + $"but each row counts as a person of its own. {advice}",
            $"The first repeat is on {column.PlaceOfFirstRepeat()}.",
            hasStart ? remedies : []
        );
    }

    private static ulong[] Hashes(double[][] columns)
    {
        var hashes = new ulong[columns[0].Length];
        foreach (var column in columns)
        {
            for (var row = 0; row < hashes.Length; row++)
                hashes[row] = Fingerprint.Mix(hashes[row], BitConverter.DoubleToUInt64Bits(column[row]));
        }

        return hashes;
    }
}
