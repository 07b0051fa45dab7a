using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>Turns categories into covariates: one indicator of 0 and 1 for each level but the reference.</summary>
/// <remarks>Throughout, <c>isCategorical</c> says that the user named the column with --categorical.</remarks>
internal static class Factors
{
    /// <summary>More levels than this are taken for a mistake, unless the user asked for a factor.</summary>
    private const int MostLevels = 50;

    /// <summary>A few doses such as "10 mg" may well be meant as levels. More are numbers.</summary>
    private const int MostMeasuredLevels = 10;

    /// <summary>Whether a column is a factor. One that is neither that nor numbers is refused.</summary>
    public static bool IsFactor(Column column, bool isCategorical)
    {
        var hasText = column.TextCells > 0;
        var isFactor = isCategorical || column.IsDeclaredFactor || (hasText && column.NumberCells == 0);
        if (!isFactor)
            NumberColumns.RequireNumbers(column, mayBeFactor: true);
        else if (hasText)
            NumberColumns.RefuseDates(column);
        if (isFactor && !isCategorical && column.Words.Count > MostMeasuredLevels)
            Measurements.Refuse(column);
        return isFactor;
    }

    /// <summary>Warns if a column of words has "null", which was read as missing and may be a level.</summary>
    public static void WarnOfLevelsReadAsMissing(Column column, Notices notices)
    {
        if (column is not { NullWord: { } word, IsMostlyText: true })
            return;
        var remedy = new Remedy("--not-missing", $"{column.Name}={word.Text}");
        notices.Warn(
            DoubtCodes.LevelAsMissing,
            $"Column {column.QuotedName} has '{word.Text}' in {Wording.Count(word.Cells, "row")}, which was read as "
                + $"missing. If it is a level, add {remedy}.",
            remedies: remedy
        );
    }

    /// <summary>The levels in the rows used, and the reference: the first of them unless another is named.</summary>
    public static CovariateColumn Describe(
        Column column,
        int[] rows,
        bool isCategorical,
        string? reference,
        Notices notices
    )
    {
        var levels = FindLevels(column, rows, isCategorical);
        RefuseSingleLevel(column, levels);
        CheckSpellings(column, levels, isCategorical, notices);
        NoteLevelsThatMayBeMissing(column, levels, notices);
        if (!isCategorical && Measurements.Fill(column))
            notices.Note($"Column {column.QuotedName} is a factor, since its numbers come with a unit or a sign.");
        WarnOfLevelsWithOneRow(column, levels, notices);
        var referenceLevel = reference is null ? levels.Values[0] : FindReference(column, levels, reference);
        return new CovariateColumn(column.Name, levels.Labels, referenceLevel.Label);
    }

    /// <summary>
    /// Refuses levels that differ only in letter case or spaces, unless the column is categorical. Merging m and M
    /// would be right, but merging the genotypes Aa and AA would not, so the user decides.
    /// </summary>
    public static void CheckSpellings(Column column, Categories levels, bool isCategorical, Notices notices)
    {
        foreach (var alike in levels.Values.GroupBy(level => Wording.Fold(level.Label)))
        {
            if (alike.Count() == 1)
                continue;
            var spellings = Wording.List(alike.Select(level => column.Cite(level)));
            var problem = $"has levels that differ only in letter case or spaces: {spellings}.";
            if (!isCategorical)
            {
                throw column.Fault(
                    $"{problem} Spell them alike, or keep them apart with --categorical {column.QuotedName}."
                );
            }

            var labels = Wording.Quotes(alike.Select(level => level.Label));
            notices.Warn(
                DoubtCodes.DoubtfulLevel,
                $"Column {column.QuotedName} has levels that differ only in letter case or spaces: {labels}. "
                    + "They are kept apart."
            );
        }
    }

    /// <summary>
    /// The values of each of a column's terms in the given rows: its numbers, or else the indicators of its levels.
    /// </summary>
    public static List<double[]> Expand(Column column, int[] rows, CovariateColumn meaning)
    {
        if (meaning.Levels is null)
            return [column.Pick(rows)];

        var found = FindKnownLevels(column, rows, meaning.Levels);
        var labels = found.Labels;
        var indicators = new List<double[]>();
        foreach (var level in meaning.Levels.Where(level => level != meaning.Reference))
        {
            var codeOfLevel = Array.IndexOf(labels, level);
            indicators.Add(Array.ConvertAll(found.Codes, code => code == codeOfLevel ? 1.0 : 0.0));
        }

        return indicators;
    }

    private static Categories FindLevels(Column column, int[] rows, bool isCategorical)
    {
        // The reference level takes no covariate column.
        var mostLevels = isCategorical ? CohortCheck.MaxCovariates + 1 : MostLevels;
        if (Categories.Find(column, rows, mostLevels) is { } levels)
            return levels;
        if (isCategorical)
        {
            throw column.Fault(
                $"has more levels than the limit of {CohortCheck.MaxCovariates} covariate columns allows. Group them."
            );
        }

        var example = column.Example(Spelling.Text) is { } text ? $"texts, such as {text}" : "categories";
        throw column.Fault(
            $"has more than {MostLevels} different {example}. "
                + $"Leave it out, group them, or insist with --categorical {column.QuotedName}."
        );
    }

    private static void RefuseSingleLevel(Column column, Categories levels)
    {
        if (levels.Values.Count == 1)
        {
            throw column.Fault(
                $"has the same value, {Wording.Quote(levels.Values[0].Label)}, in every row used, "
                    + $"so its effect cannot be estimated. Leave it out.{KeepingNull(column)}"
            );
        }
    }

    private static string KeepingNull(Column column) =>
        column.NullWord is { } word
            ? $" Its '{word.Text}' was read as missing: if that is a level, "
                + $"add {new Remedy("--not-missing", $"{column.Name}={word.Text}")}."
            : "";

    public static void NoteLevelsThatMayBeMissing(Column column, Categories levels, Notices notices)
    {
        if (levels.Values.FirstOrDefault(level => MissingMarkers.IsExcelError(level.Label)) is { } error)
        {
            throw column.Fault(
                $"has {column.Cite(error)}, which is a spreadsheet's error. Correct it, or name it with --missing."
            );
        }

        foreach (var level in levels.Labels.Where(MissingMarkers.Resembles))
        {
            notices.Note(
                $"{Wording.Quote(level)} counts as a level of {column.QuotedName}. "
                    + "If it means a missing value, name it with --missing."
            );
        }
    }

    private static void WarnOfLevelsWithOneRow(Column column, Categories levels, Notices notices)
    {
        List<Category> single = [.. levels.Values.Where((_, code) => levels.Codes.AsSpan().Count(code) == 1)];
        if (single.Count > 0)
        {
            notices.Warn(
                DoubtCodes.DoubtfulLevel,
                $"Column {column.QuotedName} has levels with a single row, which may be slips: "
                    + $"{Wording.Quotes(single.Select(level => level.Label))}.",
                $"See {Wording.List(single.Select(column.Cite))}."
            );
        }
    }

    private static Category FindReference(Column column, Categories levels, string reference)
    {
        var matches = levels.Named(reference);
        if (matches.Length == 0)
        {
            throw column.Fault(
                $"has no level {Wording.Quote(reference)} (--reference) in the rows used. "
                    + $"Its levels are {Wording.Quotes(levels.Labels)}."
            );
        }

        return matches[0];
    }

    /// <summary>The levels in the given rows. Any that the model does not know is refused.</summary>
    public static Categories FindKnownLevels(Column column, int[] rows, IReadOnlyList<string> known)
    {
        var found = Categories.Find(column, rows, Column.MostWords);
        if (found is null)
        {
            throw column.Fault(
                $"has far more different values than the model's levels, which are {Wording.Quotes(known)}."
            );
        }

        var firstUnknown = found.Values.Where(value => !known.Contains(value.Label)).MinBy(value => value.FirstRow);
        if (firstUnknown is not null)
        {
            throw column.Fault(
                $"has {column.Cite(firstUnknown)}, a level that the model was not fitted to. "
                    + $"It knows {Wording.Quotes(known)}."
            );
        }

        return found;
    }
}
