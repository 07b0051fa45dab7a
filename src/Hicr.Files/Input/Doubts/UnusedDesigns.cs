using System.Text.RegularExpressions;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Doubts;

/// <summary>Warns of a column that is named like a part of the study's design, but that no option names.</summary>
internal static partial class UnusedDesigns
{
    /// <summary>The option that a column of this name is usually for, or null.</summary>
    public static string? OptionFor(string name)
    {
        if (NameOfImputation().IsMatch(name))
            return "--imputation";
        if (NameOfFrequency().IsMatch(name))
            return "--frequency";
        return NameOfWeights().IsMatch(name) ? "--weights" : null;
    }

    public static void Warn(Column column, Notices notices)
    {
        var option = OptionFor(column.Name)!;
        var mustBeWhole = option != "--weights";
        var couldBe =
            column.TextCells == 0
            && column.Numbers().All(number => number >= 0 && (!mustBeWhole || double.IsInteger(number)));
        if (!couldBe || column.HasOneValueIn(Enumerable.Range(0, column.Rows)))
            return;

        var remedy = new Remedy(option, column.Name);
        notices.Warn(
            DoubtCodes.DesignNotUsed,
            $"Column {column.QuotedName} is named like one for {option}, "
                + "but every row counts as one person of its own. "
                + $"If it is, add {remedy}.",
            remedies: remedy
        );
    }

    [GeneratedRegex(@"^(\.imp|_mi_m|_mj|_?imputation_?)$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex NameOfImputation();

    [GeneratedRegex("^(_?freq|frequency|fweight)$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex NameOfFrequency();

    // A plain "weight" is most often that of the body.
    [GeneratedRegex(
        "^(s?ipt?w|ipcw|pweight|(sampl(e|ing)|survey|svy|design)[._ ]?(weights?|wt|wgt))$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfWeights();
}
