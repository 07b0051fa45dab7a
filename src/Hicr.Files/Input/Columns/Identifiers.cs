using System.Text.RegularExpressions;

namespace Hicr.Files.Input.Columns;

/// <summary>Recognises the columns that only label people.</summary>
internal static partial class Identifiers
{
    // With fewer rows, a real covariate may count up by chance.
    private const int RowsToTrustCounting = 6,
        RowsToTrustOrder = 30;

    /// <summary>Whether the name is that of an identifier, whatever the column holds.</summary>
    public static bool AreNamedBy(string name) => SureName().IsMatch(name);

    public static bool MayName(string name) => AreNamedBy(name) || LikelyName().IsMatch(name);

    /// <summary>Whether the column holds whole numbers that all differ.</summary>
    public static bool AreDistinctWholeNumbers(Column column)
    {
        var seen = new HashSet<double>();
        return column.TextCells == 0
            && column.NumberCells > 1
            && column.Numbers().All(number => double.IsInteger(number) && seen.Add(number));
    }

    /// <summary>For distinct whole numbers: whether they number the rows, even if these were since sorted or thinned out.</summary>
    public static bool NumberTheRows(Column column)
    {
        var (numbers, count) = (column.Numbers(), column.NumberCells);
        return count >= RowsToTrustOrder
            ? numbers.Max() - numbers.Min() < 2 * count
                || numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second)
            : count >= RowsToTrustCounting
                && numbers.First() is 0 or 1
                && numbers.Zip(numbers.Skip(1)).All(pair => pair.First + 1 == pair.Second);
    }

    // Words that merely end in "id", such as lipid and steroid, must not match.
    [GeneratedRegex(
        @"(^|[^a-z])id($|[^a-z])|(?-i:[a-z]I[dD])$|^(pat|patient|pt|subj|usubj|subject|study|record|person|participant|case|sample|row)id$"
            + @"|^(identifier|mrn|seqn|row[._ ]?names?|unnamed: 0|\.\.\.1)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex SureName();

    [GeneratedRegex(
        @"^((patient|pat|pt|subject|subj|person|participant|case|record|study|row|obs|serial)[._ ]?(no|nr|num|number)?\.?"
            + @"|no\.?|nr\.?|number|index|[peu]id|#)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex LikelyName();
}
