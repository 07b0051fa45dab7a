namespace Hicr.Files.Input.Columns;

/// <summary>The different values in some rows of a column: numbers first by size, then texts by alphabet.</summary>
/// <param name="Values">The values.</param>
/// <param name="Codes">For each of the rows its place in <paramref name="Values"/>, or −1 if it is missing.</param>
internal sealed record Categories(IReadOnlyList<Category> Values, int[] Codes)
{
    public string[] Labels => [.. Values.Select(value => value.Label)];

    /// <summary>Null if there are more than <paramref name="most"/> values.</summary>
    public static Categories? Find(Column column, int[] rows, int most)
    {
        var (found, codes) = (new List<Category>(), new int[rows.Length]);
        Dictionary<double, int> numbers = [],
            texts = [];
        for (var i = 0; i < rows.Length; i++)
        {
            var (value, isText) = (column[rows[i]], column.IsText(rows[i]));
            if (column.IsMissing(rows[i]))
            {
                codes[i] = -1;
            }
            else if (!(isText ? texts : numbers).TryGetValue(value, out codes[i]))
            {
                if (found.Count == most || (isText && value < 0))
                    return null;
                (isText ? texts : numbers)[value] = codes[i] = found.Count;
                found.Add(
                    isText
                        ? new(column.Words[(int)value].Text, null, rows[i])
                        : new(NumberText.Label(value), value, rows[i])
                );
            }
        }

        List<Category> sorted =
        [
            .. found
                .OrderBy(one => one.Number ?? double.PositiveInfinity)
                .ThenBy(one => Lookalikes.Unaccented(one.Label), StringComparer.OrdinalIgnoreCase)
                .ThenBy(one => one.Label, StringComparer.Ordinal),
        ];
        var places = found.ConvertAll(sorted.IndexOf);
        foreach (ref var code in codes.AsSpan())
            code = code < 0 ? -1 : places[code];
        return new Categories(sorted, codes);
    }

    /// <summary>The values that a user's word names: 1.0 names 1, and letter case counts only where it has to.</summary>
    public Category[] Named(string word)
    {
        var label =
            NumberText.Parse(word.Trim(), out var number) == Spelling.Text
                ? Lookalikes.Unify(word.Trim()).ToString()
                : NumberText.Label(number);
        return
        [
            .. Values
                .Where(value => Wording.Fold(value.Label) == Wording.Fold(label))
                .OrderBy(value => value.Label != label),
        ];
    }
}

/// <summary>One value of a column, and the first data row that has it.</summary>
internal sealed record Category(string Label, double? Number, int FirstRow);
