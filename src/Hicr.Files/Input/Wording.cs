namespace Hicr.Files.Input;

/// <summary>Puts users' text into messages, kept short however long it is in the file.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 12;
    private const string Ellipsis = "...";

    public static string Quote(string text)
    {
        if (text.Length <= LongestQuote)
            return $"'{text}'";
        var beginning = text[..(LongestQuote - Ellipsis.Length)];
        return $"'{beginning}{Ellipsis}'";
    }

    /// <summary>The first items, and how many others there are: "a, b and 3 more".</summary>
    public static string List(IEnumerable<string> items, int most = LongestList)
    {
        string[] all = [.. items];
        var shown = string.Join(", ", all.Take(most));
        return all.Length > most ? $"{shown} and {all.Length - most} more" : shown;
    }

    /// <summary>A <see cref="List"/> of texts, each in quotes.</summary>
    public static string Quotes(IEnumerable<string> texts, int most = LongestList) => List(texts.Select(Quote), most);

    /// <summary>A number with its noun: "1 row", "2 rows".</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>The text in capitals and without spaces, for comparisons that ignore both.</summary>
    public static string Fold(string text) =>
        string.Concat(text.Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();
}
