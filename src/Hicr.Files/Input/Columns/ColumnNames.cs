using Hicr.Engine;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Columns;

/// <summary>Matches the names that a user types with those in a header.</summary>
internal static class ColumnNames
{
    private const int MostNamesListed = 30;

    /// <summary>A name with single spaces, also where its cell wraps over lines.</summary>
    public static string Tidy(string name)
    {
        char[] anyWhiteSpace = [];
        var words = Lookalikes.Unify(name).ToString().Split(anyWhiteSpace, StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words);
    }

    /// <summary>The value in a setting <c>column=value</c>, or null if the setting is not about this column.</summary>
    public static string? ValueFor(string column, string setting)
    {
        if (!setting.StartsWith(column, StringComparison.OrdinalIgnoreCase))
            return null;
        var rest = setting[column.Length..].TrimStart();
        return rest.StartsWith('=') ? rest[1..].Trim() : null;
    }

    /// <summary>
    /// Which of several things a setting <c>name=value</c> is about. It cannot just be split, since a name may hold an
    /// equals sign, and so may a value such as >=65. The longest name wins, and then one in the same letter case.
    /// </summary>
    public static T? NamedBy<T>(string setting, IEnumerable<T> things, Func<T, string> nameOf)
        where T : class
    {
        return things
            .Where(thing => ValueFor(nameOf(thing), setting) is not null)
            .OrderByDescending(thing => nameOf(thing).Length)
            .ThenByDescending(thing => setting.StartsWith(nameOf(thing), StringComparison.Ordinal))
            .FirstOrDefault();
    }

    /// <summary>The place of a column, from 0. Letter case counts only where it tells two columns apart.</summary>
    /// <param name="header">The header to search.</param>
    /// <param name="name">The name as the user typed it.</param>
    /// <param name="role">Why the column is wanted, for the message if it is not found: "--time".</param>
    public static int Find(this Header header, string name, string role)
    {
        name = Tidy(name);
        if (name.Length == 0)
            throw new InputException($"A column's name is empty ({role}).");

        var places = PlacesOfName(header, name, StringComparison.Ordinal);
        if (places.Length == 0)
            places = PlacesOfName(header, name, StringComparison.OrdinalIgnoreCase);
        if (places.Length == 0)
            throw NotFound(header, name, role);
        if (places.Length > 1)
        {
            var numbers = Wording.List(places.Select(place => $"{place + 1}"));
            throw new InputException(
                $"The header has the name {Wording.Quote(name)} more than once, in columns {numbers}. "
                    + "Rename all but one."
            );
        }

        return places[0];
    }

    /// <summary>Whether <see cref="Find"/> would find some column.</summary>
    public static bool Has(this Header header, string name) =>
        PlacesOfName(header, Tidy(name), StringComparison.OrdinalIgnoreCase).Length > 0;

    private static InputException NotFound(Header header, string name, string role)
    {
        var column = $"{Wording.Quote(name)} ({role})";
        foreach (var (other, content) in header.Unreadable)
        {
            if (Tidy(other).Equals(name, StringComparison.OrdinalIgnoreCase))
                return new InputException($"Column {column} cannot be used: it holds {content}.");
        }

        return new InputException($"There is no column {column}. {Advice(header, name)}");
    }

    private static int[] PlacesOfName(Header header, string name, StringComparison comparison) =>
        [.. Enumerable.Range(0, header.Names.Length).Where(place => header.Names[place].Equals(name, comparison))];

    private static string Advice(Header header, string unknownName)
    {
        if (header.Words == 0)
            return "The table seems to have no header: its first row must name the columns.";

        var names = Array.FindAll(header.Names, name => name.Length > 0);
        var listing = $"The columns are {Wording.Quotes(names, MostNamesListed)}.";
        var suggestions = SimilarNames.Find(unknownName, names);
        if (suggestions.Length == 0)
            return listing;
        return $"Did you mean {string.Join(" or ", suggestions.Select(Wording.Quote))}? {listing}";
    }
}
