using System.Text;

namespace Hicr.Files.Input.Columns;

/// <summary>Gives one spelling to texts that nobody could tell apart: é as one character or as two, and a space that does or does not break.</summary>
internal static class Lookalikes
{
    // string.Normalize needs the ICU library, which hicr does without.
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

    /// <summary>The text without its accents, so that É sorts with E, as it does in R and Excel.</summary>
    public static string Unaccented(string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(
                text.ToLowerInvariant()
                    .Select(letter =>
                        Accents
                            .Values.Where(accent => accent.Accented.Contains(letter))
                            .Select(accent => accent.Bare[accent.Accented.IndexOf(letter)])
                            .FirstOrDefault(letter)
                    )
            );

    public static ReadOnlySpan<char> Unify(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyInRange('\u0300', '\u0327') && !text.Contains('\u00a0'))
            return text;
        var unified = new StringBuilder();
        foreach (var letter in text)
        {
            if (
                unified.Length > 0
                && Accents.TryGetValue(letter, out var accent)
                && accent.Bare.IndexOf(char.ToLowerInvariant(unified[^1])) is >= 0 and var i
            )
                unified[^1] = char.IsUpper(unified[^1])
                    ? char.ToUpperInvariant(accent.Accented[i])
                    : accent.Accented[i];
            else
                unified.Append(letter == '\u00a0' ? ' ' : letter);
        }

        return unified.ToString();
    }
}
