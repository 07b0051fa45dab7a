using System.Globalization;
using System.Text;

namespace Hicr.Cli.Display;

/// <summary>Where a command writes: results to the output; progress, notices and errors to the error stream.</summary>
internal sealed class Terminal(Stream output, TextWriter error, bool isInteractive)
{
    public Stream OutputStream => output;

    public TextWriter Output { get; } =
        new StreamWriter(output, new UTF8Encoding(false)) { AutoFlush = true, NewLine = "\n" };

    public TextWriter Error => error;

    /// <summary>Whether a person watches the error stream, so that a line on it can be redrawn.</summary>
    public bool IsInteractive => isInteractive;

    /// <summary>Reads an environment variable.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    /// <summary>This process's own standard streams, in UTF-8 whatever the console's code page.</summary>
    public static Terminal OfProcess()
    {
        var error = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
        return new Terminal(Console.OpenStandardOutput(), TextWriter.Synchronized(error), !Console.IsErrorRedirected);
    }

    /// <summary>
    /// Text with escape codes and other invisible controls spelt out, so that a name in a file cannot steer the
    /// terminal.
    /// </summary>
    public static string Plain(string text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            if (IsInvisibleControl(letter))
                plain.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}");
            else
                plain.Append(letter);
        }

        return plain.ToString();
    }

    public void Print(string line = "") => Output.WriteLine(Plain(line));

    public void Notice(string line) => error.WriteLine(Plain(line));

    private static bool IsInvisibleControl(char letter)
    {
        var changesTextDirection = letter is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
        return changesTextDirection || (char.IsControl(letter) && letter != '\n');
    }
}
