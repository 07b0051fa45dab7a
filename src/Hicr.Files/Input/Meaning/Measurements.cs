using System.Text.RegularExpressions;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Recognises numbers that carry a unit or a bound, such as "62 years", "&lt;0.5" or "$12".</summary>
internal static partial class Measurements
{
    private const string BoundOrCurrency = "[<>≤≥~$€£]?=?";
    private const string Amount = "-?[0-9][0-9.,]*";
    private const string Unit = @"(%|[$€£]|[a-zµ°][a-zA-Zµ/²0-9.]{0,11}( old)?| [A-Z][a-zA-Z/²0-9.]{1,11})";

    /// <summary>Whether most of a column's different texts are such numbers.</summary>
    public static bool Fill(Column column) =>
        2 * column.Words.Count(word => Measurement().IsMatch(word.Text)) > column.Words.Count;

    /// <summary>Refuses a column that they <see cref="Fill"/>, which would be a factor with a level for each.</summary>
    public static void Refuse(Column column)
    {
        if (!Fill(column))
            return;
        throw column.Fault(
            "has text where numbers are expected: numbers with a unit or a sign, "
                + $"such as {column.Example(Spelling.Text)}. "
                + $"Take the unit out, or if they are categories, add --categorical {column.QuotedName}."
        );
    }

    [GeneratedRegex($"^{BoundOrCurrency} ?{Amount} ?{Unit}?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Measurement();
}
