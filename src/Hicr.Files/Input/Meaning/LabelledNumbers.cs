using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>
/// Refuses labelled codes where numbers are expected. A label may mark a missing value (99 "unknown") or a real one
/// (0 "none"), and only the user knows which.
/// </summary>
internal static class LabelledNumbers
{
    public static void Refuse(Column column, bool mayBeFactor)
    {
        if (column.Labels is not { } labels)
            return;
        double[] labelled = [.. column.Numbers().Where(code => labels.Find(code) is not null).Distinct().Order()];
        if (labelled.Length == 0)
            return;

        var codes = Wording.List(labelled.Select(code => $"{code} {Wording.Quote(labels.Find(code)!)}"));
        var asFactor = $"If the values are categories, add {new Remedy("--categorical", column.Name)}.";
        var others = column.Numbers().Where(code => labels.Find(code) is null).Distinct();
        double[] unlabelled = [.. others.Take(labelled.Length)];

        // Where most values have a label, it is the few without one that are odd.
        if (mayBeFactor && unlabelled.Length > 0 && unlabelled.Length < labelled.Length)
        {
            throw column.Fault(
                $"has labelled codes ({codes}), but no label for {unlabelled[0]} on {FirstPlace(column, unlabelled)}. "
                    + $"If such codes are missing values, add {Naming("--missing", column, unlabelled)}. "
                    + asFactor
            );
        }

        throw column.Fault(
            $"has labelled codes where numbers are expected, first on {FirstPlace(column, labelled)}: {codes}. "
                + $"If they are missing values, add {Naming("--missing", column, labelled)}. "
                + $"If they are real numbers, add {Naming("--not-missing", column, labelled)}."
                + (mayBeFactor ? $" {asFactor}" : "")
        );
    }

    private static Remedy Naming(string option, Column column, double[] codes) =>
        new(option, [.. codes.Select(code => $"{column.Name}={code}")]);

    private static string FirstPlace(Column column, double[] codes)
    {
        var isAmongThem = codes.ToHashSet();
        var withNumbers = Enumerable.Range(0, column.Rows).Where(row => !column.IsMissing(row) && !column.IsText(row));
        return column.Place(withNumbers.First(row => isAmongThem.Contains(column[row])));
    }
}
