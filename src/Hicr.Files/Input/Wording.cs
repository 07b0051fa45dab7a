namespace Hicr.Files.Input;

/// <summary>Users' text inside our messages, kept short however long it is in the file.</summary>
internal static class Wording
{
    public static string Quote(string text) => text.Length <= 60 ? $"'{text}'" : $"'{text[..57]}...'";

    public static string List(IEnumerable<string> items, int most = 12)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(most)) + (all.Length > most ? $" and {all.Length - most} more" : "");
    }

    public static string Quotes(IEnumerable<string> texts, int most = 12) => List(texts.Select(Quote), most);

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>What is left of a name without its letter case and spaces.</summary>
    public static string Fold(string text) =>
        string.Concat(text.Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();
}
