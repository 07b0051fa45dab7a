using System.Text.RegularExpressions;

namespace Hicr.Files.Input.Columns;

/// <summary>Recognises the columns that only label people.</summary>
internal static partial class Identifiers
{
    // With fewer rows, a real covariate may count up, or merely rise, by chance.
    private const int RowsToTrustCounting = 6;
    private const int RowsToTrustOrder = 30;

    // Names such as record_id, PatientID and usubjid. Words that merely end in "id", such as lipid, must not match.
    private const string IdAsWord = "(^|[^a-z])id($|[^a-z])";
    private const string IdInCamelCase = "(?-i:[a-z]I[dD])$";
    private const string IdInCompound =
        "^(pat|patient|pt|subj|usubj|subject|study|record|person|participant|case|sample|row)id$";

    // The last two are what pandas and readr call a first column that has no name.
    private const string OtherSureNames = @"^(identifier|mrn|seqn|row[._ ]?names?|unnamed: 0|\.\.\.1)$";

    // Names such as "case" and "patient no.", which a real covariate might have too.
    private const string NumberedThing =
        @"(patient|pat|pt|subject|subj|person|participant|case|record|study|row|obs|serial)"
        + @"[._ ]?(no|nr|num|number)?\.?";
    private const string BareNumber = @"no\.?|nr\.?|number|index|[peu]id|#";

    /// <summary>Whether the name is that of an identifier, whatever the column holds.</summary>
    public static bool AreNamedBy(string name) => SureName().IsMatch(name);

    /// <summary>Whether the name is that of an identifier if the column's values agree.</summary>
    public static bool MayName(string name) => AreNamedBy(name) || LikelyName().IsMatch(name);

    /// <summary>Whether the column holds whole numbers that all differ.</summary>
    public static bool AreDistinctWholeNumbers(Column column)
    {
        if (column.TextCells > 0 || column.NumberCells < 2)
            return false;
        var seen = new HashSet<double>();
        foreach (var number in column.Numbers())
        {
            if (!double.IsInteger(number) || !seen.Add(number))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Whether a column of distinct whole numbers counts the rows, even if these were since sorted or thinned out.
    /// </summary>
    public static bool NumberTheRows(Column column)
    {
        var count = column.NumberCells;
        if (count < RowsToTrustCounting)
            return false;

        var numbers = column.Numbers();
        var steps = numbers.Zip(numbers.Skip(1), (previous, next) => next - previous);
        if (count < RowsToTrustOrder)
            return numbers.First() is 0 or 1 && steps.All(step => step == 1);

        var fillsHalfItsRange = numbers.Max() - numbers.Min() < 2 * count;
        return fillsHalfItsRange || steps.All(step => step > 0);
    }

    [GeneratedRegex(
        $"{IdAsWord}|{IdInCamelCase}|{IdInCompound}|{OtherSureNames}",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex SureName();

    [GeneratedRegex($"^({NumberedThing}|{BareNumber})$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex LikelyName();
}
