using System.Text.RegularExpressions;

namespace Hicr.Files.Input.Columns;

/// <summary>Recognises the columns that only label people.</summary>
internal static partial class Identifiers
{
    // With fewer rows, a real covariate may count up, or merely rise, by chance.
    private const int RowsToTrustCounting = 6;
    private const int RowsToTrustOrder = 30;

    // Measured numbers have about one tie for every two pairs of neighbours.
    private const int NeighboursWithoutChanceTie = 20;

    // Names such as record_id, PatientID and usubjid. Words that merely end in "id", such as lipid, must not match.
    private const string IdAsWord = "(^|[^a-z])id($|[^a-z])";
    private const string IdInCamelCase = "(?-i:[a-z]I[dD])$";
    private const string IdInCompound =
        "^(pat|patient|pt|subj|usubj|subject|study|record|person|participant|case|sample|row)id$";

    // The last three are what pandas and readr call an index or a first column that has no name.
    private const string OtherSureNames =
        @"^(identifier|mrn|seqn|row[._ ]?names?|__index_level_\d+__|unnamed: 0|\.\.\.1)$";

    // The numbers by which registers know people.
    private const string RegisterNames = "^(l[oö]pnr|pnr|cpr|ssn|(nhs|chi|cpr)[._ ]?(no|nr|num|number))$";

    // Names such as "case" and "patient no.", which a real covariate might have too.
    private const string NumberedThing =
        @"(patient|pat|pt|subject|subj|person|participant|case|record|study|row|obs|serial)"
        + @"[._ ]?(no|nr|num|number)?\.?";
    private const string BareNumber = @"no\.?|nr\.?|number|index|[peu]id|#";

    /// <summary>Whether the name is that of an identifier, whatever the column holds.</summary>
    public static bool AreNamedBy(string name) => SureName().IsMatch(name);

    /// <summary>Whether the name is that of an identifier if the column's values agree.</summary>
    public static bool MayName(string name) => AreNamedBy(name) || LikelyName().IsMatch(name);

    /// <summary>Whether the name may be that of a person's identifier, and is not that of a group's.</summary>
    public static bool MayNamePeople(string name) => MayName(name) && !NameOfOthers().IsMatch(name);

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

    /// <summary>
    /// Whether distinct whole numbers seem to have been handed out. Measured ones, such as incomes, may all differ too,
    /// but they crowd around a centre, and would not often be neighbours without ever being equal.
    /// </summary>
    public static bool SeemAssigned(Column column)
    {
        double[] sorted = [.. column.Numbers().Order()];
        var neighbours = sorted.Zip(sorted.Skip(1)).Count(pair => pair.Second - pair.First == 1);
        if (neighbours >= NeighboursWithoutChanceTie)
            return true;

        // Of numbers that are spread evenly, the middle half takes up half of the range, in its middle.
        double Place(double share) => (sorted[(int)(share * sorted.Length)] - sorted[0]) / (sorted[^1] - sorted[0]);
        return Place(0.75) - Place(0.25) > 0.4 && Math.Abs(Place(0.5) - 0.5) < 0.15;
    }

    [GeneratedRegex(
        $"{IdAsWord}|{IdInCamelCase}|{IdInCompound}|{OtherSureNames}|{RegisterNames}",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex SureName();

    [GeneratedRegex($"^({NumberedThing}|{BareNumber})$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex LikelyName();

    // Groups of people, and what numbers rows or visits whoever they are of.
    [GeneratedRegex(
        "site|cent(re|er)|hosp|clinic|ward|inst|practice|doctor|physician|surgeon|provider|fam|house|mother|twin|pair"
            + "|match|strat|cluster|group|arm|batch|plate|region|area|county|school|trial|litter"
            + "|row|obs|visit|index|unnamed"
            + @"|^\.\.\.1$|^(no\.?|nr\.?|number|#|case)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfOthers();
}
