namespace Hicr.Files.Input.Doubts;

/// <summary>Spells words so that they can be pasted into a command line.</summary>
internal static class Shell
{
    private const string PunctuationThatNeedsNoQuotes = "-_.,/:=+";

    public static string Quote(string text)
    {
        if (text.Length > 0 && text.All(NeedsNoQuotes))
            return text;

        // Double quotes work in every shell, Windows' too, unless a POSIX shell would change the text inside them.
        var changesInDoubleQuotes =
            text.AsSpan().ContainsAny("\"$`!") || text.EndsWith('\\') || text.Contains(@"\\", StringComparison.Ordinal);
        if (!changesInDoubleQuotes)
            return $"\"{text}\"";
        var escaped = text.Replace("'", @"'\''", StringComparison.Ordinal);
        return $"'{escaped}'";
    }

    private static bool NeedsNoQuotes(char letter) =>
        char.IsLetterOrDigit(letter) || PunctuationThatNeedsNoQuotes.Contains(letter);
}
