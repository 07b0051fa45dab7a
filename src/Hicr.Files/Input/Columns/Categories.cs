namespace Hicr.Files.Input.Columns;

/// <summary>
/// The different values in some rows of a column. Unless the file gives their order, numbers and labelled codes come
/// first by size, and then texts by alphabet.
/// </summary>
/// <param name="Values">The values.</param>
/// <param name="Codes">For each of the rows its place in <paramref name="Values"/>, or −1 if it is missing.</param>
internal sealed record Categories(IReadOnlyList<Category> Values, int[] Codes)
{
    private const int MissingCode = -1;

    public string[] Labels => [.. Values.Select(value => value.Label)];

    /// <summary>The categories in the given rows; null if there are more than <paramref name="most"/>.</summary>
    public static Categories? Find(Column column, int[] rows, int most)
    {
        var found = new List<Category>();
        var codes = new int[rows.Length];

        // A text is stored as its place among the column's words, which must not be confused with the same number.
        var codesOfNumbers = new Dictionary<double, int>();
        var codesOfTexts = new Dictionary<double, int>();
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            if (column.IsMissing(row))
            {
                codes[i] = MissingCode;
                continue;
            }

            var value = column[row];
            var isText = column.IsText(row);
            var knownCodes = isText ? codesOfTexts : codesOfNumbers;
            if (!knownCodes.TryGetValue(value, out var code))
            {
                if (found.Count == most || (isText && value == Column.WordNotKept))
                    return null;
                code = found.Count;
                knownCodes[value] = code;
                found.Add(CategoryIn(column, row));
            }

            codes[i] = code;
        }

        return Sort(found, codes, column.DeclaredLevels ?? []);
    }

    /// <summary>
    /// The values that a user's word names, whatever its letter case and spaces, with an exact match first. The word
    /// 1.0 names the number 1, with or without a label.
    /// </summary>
    public Category[] Named(string word)
    {
        var (label, number) = Read(word);
        var matches = Values.Where(value =>
            Wording.Fold(value.Label) == Wording.Fold(label) || (number is not null && value.Number == number)
        );
        return [.. matches.OrderByDescending(value => value.Label == label)];
    }

    /// <summary>The label that a cell with this word would have, and its number if it is one.</summary>
    private static (string Label, double? Number) Read(string word)
    {
        var trimmed = word.Trim();
        if (NumberText.Parse(trimmed, out var number) != Spelling.Text)
            return (NumberText.Label(number), number);
        if (bool.TryParse(trimmed, out var isTrue))
            return (isTrue ? "TRUE" : "FALSE", null);
        return (Lookalikes.Unify(trimmed).ToString(), null);
    }

    private static Category CategoryIn(Column column, int row)
    {
        if (column.IsText(row))
            return new Category(column.TextIn(row), Number: null, row);
        return new Category(column.Labels?.Find(column[row]) ?? NumberText.Label(column[row]), column[row], row);
    }

    /// <summary>Sorts the values, and changes the codes in place to match.</summary>
    private static Categories Sort(List<Category> values, int[] codes, IReadOnlyList<string> declaredLevels)
    {
        Dictionary<string, int> ranks = [];
        foreach (var level in declaredLevels)
            ranks.TryAdd(Read(level).Label, ranks.Count);

        var sorted = values
            .OrderBy(value => ranks.GetValueOrDefault(value.Label, ranks.Count))
            .ThenBy(value => value.Number ?? double.PositiveInfinity)
            .ThenBy(value => Lookalikes.Unaccented(value.Label), StringComparer.OrdinalIgnoreCase)
            .ThenBy(value => value.Label, StringComparer.Ordinal)
            .ToList();
        var newCodes = values.ConvertAll(sorted.IndexOf);
        foreach (ref var code in codes.AsSpan())
        {
            if (code != MissingCode)
                code = newCodes[code];
        }

        return new Categories(sorted, codes);
    }
}

/// <summary>One value of a column.</summary>
/// <param name="Label">The value as text, or the label of its code.</param>
/// <param name="Number">The value as a number; null if it is none.</param>
/// <param name="FirstRow">The first data row that has it, from 0.</param>
internal sealed record Category(string Label, double? Number, int FirstRow)
{
    /// <summary>Whether it is a code that the file gives a label.</summary>
    public bool IsLabelled => Number is { } code && Label != NumberText.Label(code);
}
