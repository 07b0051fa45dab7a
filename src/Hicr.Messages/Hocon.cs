namespace Hicr.Messages;

/// <summary>HOCON, the language of Akka's settings.</summary>
internal static class Hocon
{
    /// <summary>Any text as a quoted string. All but letters and digits are escaped, so none can end it.</summary>
    public static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char letter) =>
        char.IsAsciiLetterOrDigit(letter) ? letter.ToString() : $"\\u{(int)letter:x4}";
}
