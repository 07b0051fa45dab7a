using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Turns categories into covariates: one column of 0 and 1 for each level but the reference.</summary>
internal static class Factors
{
    /// <summary>More levels than this are taken for a mistake, unless the user asked for a factor.</summary>
    public const int MostLevels = 50;

    /// <summary>Whether a column is a factor. One that is neither that nor numbers is refused.</summary>
    public static bool IsFactor(Column column, bool isCategorical)
    {
        if (isCategorical || (column.NumberCells == 0 && column.TextCells > 0))
        {
            if (column.TextCells > 0)
                NumberColumns.RefuseDates(column);
            return true;
        }

        NumberColumns.RequireNumbers(column, mayBeFactor: true);
        return false;
    }

    /// <summary>The levels in the rows used, and the reference: the first of them unless another is named.</summary>
    public static CovariateColumn Describe(
        Column column,
        int[] rows,
        bool isCategorical,
        string? reference,
        List<string> notices
    )
    {
        var name = Wording.Quote(column.Name);
        var levels = Categories.Find(column, rows, isCategorical ? CohortCheck.MaxCovariates + 1 : MostLevels)
            ?? throw column.Fault(
                isCategorical
                    ? $"has more levels than the limit of {CohortCheck.MaxCovariates} covariate columns allows. Group them."
                    : $"has more than {MostLevels} different texts, such as {column.Example(Spelling.Text)}. "
                        + $"Leave it out, group them, or insist with --categorical {name}."
            );
        if (levels.Values is [var only])
            throw column.Fault(
                $"has the same value, {Wording.Quote(only.Label)}, in every row used, so its effect cannot be estimated. Leave it out."
            );
        CheckSpellings(column, levels, isCategorical, notices);
        foreach (var level in levels.Labels.Where(MissingMarkers.Resembles))
            notices.Add(
                $"note: {Wording.Quote(level)} counts as a level of {name}. If it means a missing value, name it with --missing."
            );
        if (levels.Values.Where((_, code) => levels.Codes.AsSpan().Count(code) == 1).ToArray() is { Length: > 0 } lone)
        {
            notices.Add(
                $"warning: Column {name} has levels with a single row, which may be slips: "
                    + $"{Wording.List(lone.Select(level => $"{Wording.Quote(level.Label)} on {column.Place(level.FirstRow)}"))}."
            );
        }

        var chosen = reference is null
            ? levels.Values[0]
            : levels.Named(reference).FirstOrDefault()
                ?? throw column.Fault(
                    $"has no level {Wording.Quote(reference)} (--reference) in the rows used. Its levels are {Wording.Quotes(levels.Labels)}."
                );
        return new CovariateColumn(column.Name, levels.Labels, chosen.Label);
    }

    /// <summary>Merging m and M would be right, but merging the genotypes Aa and AA would not, so the user decides.</summary>
    public static void CheckSpellings(Column column, Categories levels, bool isCategorical, List<string> notices)
    {
        foreach (
            var alike in levels.Values.GroupBy(level => Wording.Fold(level.Label)).Where(group => group.Count() > 1)
        )
        {
            var problem =
                "has levels that differ only in letter case or spaces: "
                + Wording.List(
                    alike.Select(level => $"{Wording.Quote(level.Label)} on {column.Place(level.FirstRow)}")
                );
            notices.Add(
                isCategorical
                    ? $"warning: Column {Wording.Quote(column.Name)} {problem}. They are kept apart."
                    : throw column.Fault(
                        $"{problem}. Spell them alike, or keep them apart with --categorical {Wording.Quote(column.Name)}."
                    )
            );
        }
    }

    /// <summary>A column's raw covariates in the given rows, in the order of its terms.</summary>
    public static IEnumerable<double[]> Expand(Column column, int[] rows, CovariateColumn meaning)
    {
        if (meaning.Levels is not { } levels)
            return [column.Pick(rows)];
        var found = Categories.Find(column, rows, Column.MostWords)
            ?? throw column.Fault(
                $"has far more different values than the model's levels, which are {Wording.Quotes(levels)}."
            );
        if (found.Values.Where(value => !levels.Contains(value.Label)).MinBy(value => value.FirstRow) is { } unseen)
        {
            throw column.Fault(
                $"has {Wording.Quote(unseen.Label)} on {column.Place(unseen.FirstRow)}, a level that the model was not fitted to. "
                    + $"It knows {Wording.Quotes(levels)}."
            );
        }

        var labels = found.Labels;
        return from level in levels
            where level != meaning.Reference
            let place = Array.IndexOf(labels, level)
            select Array.ConvertAll(found.Codes, code => code == place ? 1.0 : 0.0);
    }
}
