using Hicr.Engine;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Columns;

/// <summary>Matches the names that a user types with those in a header.</summary>
internal static class ColumnNames
{
    /// <summary>A name with single spaces, also where its cell wraps over lines.</summary>
    public static string Tidy(string name) =>
        string.Join(' ', Lookalikes.Unify(name).ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The value in column=value, or null if the setting is not about this column.</summary>
    public static string? ValueFor(string column, string setting) =>
        setting.StartsWith(column, StringComparison.OrdinalIgnoreCase)
        && setting[column.Length..].TrimStart() is ['=', .. var value]
            ? value.Trim()
            : null;

    /// <summary>The place of a column. Letter case counts only where it tells two columns apart.</summary>
    public static int Find(this Header header, string name, string role)
    {
        name = Tidy(name);
        if (name.Length == 0)
            throw new InputException($"A column's name is empty ({role}).");
        var places = Matching(StringComparison.Ordinal) is { Length: > 0 } exact
            ? exact
            : Matching(StringComparison.OrdinalIgnoreCase);
        return places switch
        {
            [var place] => place,
            [] => throw new InputException(
                $"There is no column {Wording.Quote(name)} ({role}). {Suggest(header, name)}"
            ),
            _ => throw new InputException(
                $"The header has the name {Wording.Quote(name)} more than once, in columns {Wording.List(places.Select(place => $"{place + 1}"))}. "
                    + "Rename all but one."
            ),
        };

        int[] Matching(StringComparison comparison) =>
            [.. Enumerable.Range(0, header.Names.Length).Where(place => header.Names[place].Equals(name, comparison))];
    }

    private static string Suggest(Header header, string name)
    {
        string[] names = [.. header.Names.Where(one => one.Length > 0)];
        if (header.Words == 0)
            return "The table seems to have no header: its first row must name the columns.";
        var typed = Wording.Fold(name);
        string[] nearest =
        [
            .. from one in names
            let folded = Wording.Fold(one)
            where folded.Length <= 100
            let distance = EditDistance(typed, folded)
            where
                distance <= Math.Max(1, (typed.Length + 2) / 3)
                || (Math.Min(folded.Length, typed.Length) >= 3 && (folded.Contains(typed) || typed.Contains(folded)))
            orderby distance
            select Wording.Quote(one),
        ];
        return (nearest.Length > 0 ? $"Did you mean {string.Join(" or ", nearest.Take(3))}? " : "")
            + $"The columns are {Wording.Quotes(names, 30)}.";
    }

    private static int EditDistance(string from, string to)
    {
        int[] costs = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var letter in from)
        {
            var diagonal = costs[0]++;
            for (var j = 1; j <= to.Length; j++)
                (diagonal, costs[j]) = (
                    costs[j],
                    Math.Min(diagonal + (letter == to[j - 1] ? 0 : 1), 1 + Math.Min(costs[j], costs[j - 1]))
                );
        }

        return costs[^1];
    }
}
