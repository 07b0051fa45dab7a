using System.Text;

namespace Hicr.Files.Input.Columns;

/// <summary>
/// Gives one spelling to texts that nobody could tell apart: é as one character or as e with a combining accent, and
/// a space that does or does not break.
/// </summary>
internal static class Lookalikes
{
    private const char NoBreakSpace = '\u00a0';
    private const char FirstAccent = '\u0300';
    private const char LastAccent = '\u0327';

    // For each combining accent, the letters that take it and what they become. string.Normalize would do this, but
    // it needs the ICU library, which hicr does without.
    private static readonly Dictionary<char, (string Bare, string Accented)> Accents = new()
    {
        ['\u0300'] = ("aeiou", "àèìòù"),
        ['\u0301'] = ("aceilnorsuyz", "áćéíĺńóŕśúýź"),
        ['\u0302'] = ("aceghijosuwy", "âĉêĝĥîĵôŝûŵŷ"),
        ['\u0303'] = ("ainou", "ãĩñõũ"),
        ['\u0308'] = ("aeiouy", "äëïöüÿ"),
        ['\u030a'] = ("au", "åů"),
        ['\u030c'] = ("cdelnrstz", "čďěľňřšťž"),
        ['\u0327'] = ("cgklnrst", "çģķļņŗşţ"),
    };

    /// <summary>
    /// The text without its accents, so that É sorts with E, as it does in R and Excel. Letter case may be lost.
    /// </summary>
    public static string Unaccented(string text) =>
        Ascii.IsValid(text) ? text : string.Concat(text.ToLowerInvariant().Select(WithoutAccent));

    /// <summary>The text with plain spaces, and with each accent joined to its letter.</summary>
    public static ReadOnlySpan<char> Unify(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyInRange(FirstAccent, LastAccent) && !text.Contains(NoBreakSpace))
            return text;

        var unified = new StringBuilder();
        foreach (var letter in text)
        {
            if (unified.Length > 0 && WithAccent(unified[^1], letter) is { } accented)
                unified[^1] = accented;
            else
                unified.Append(letter == NoBreakSpace ? ' ' : letter);
        }

        return unified.ToString();
    }

    /// <summary>The single character for a letter with a combining accent; null if the two are no such pair.</summary>
    private static char? WithAccent(char letter, char accent)
    {
        if (!Accents.TryGetValue(accent, out var letters))
            return null;
        var place = letters.Bare.IndexOf(char.ToLowerInvariant(letter));
        if (place < 0)
            return null;
        var accented = letters.Accented[place];
        return char.IsUpper(letter) ? char.ToUpperInvariant(accented) : accented;
    }

    private static char WithoutAccent(char letter)
    {
        foreach (var (bare, accented) in Accents.Values)
        {
            var place = accented.IndexOf(letter);
            if (place >= 0)
                return bare[place];
        }

        return letter;
    }
}
