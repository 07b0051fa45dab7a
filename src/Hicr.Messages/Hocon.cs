namespace Hicr.Messages;

/// <summary>The language of Akka's settings.</summary>
internal static class Hocon
{
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(letter => char.IsAsciiLetterOrDigit(letter) ? $"{letter}" : $"\\u{(int)letter:x4}"))}\"";
}
