using System.Text;

namespace Hicr.Files.Input.Tables;

/// <summary>Splits a line that has quotes, or whose cells are separated by runs of spaces.</summary>
/// <remarks>
/// As in Excel, a quote counts only at the start of a cell. The Sep library, which splits all other lines, counts it
/// anywhere, so that two heights such as 5'11" would silently swallow every row between them.
/// </remarks>
internal sealed class CellSplitter(char separator)
{
    private const char Quote = '"';

    // The text of the quoted cell that was read last.
    private readonly StringBuilder unquoted = new();

    private enum Quoting
    {
        /// <summary>The cell is in quotes.</summary>
        Closed,

        /// <summary>The cell starts with a quote, and the line ends before that is closed.</summary>
        Open,

        /// <summary>The cell is not in quotes. Any that it has are part of its text.</summary>
        None,
    }

    private bool IsSpaceSeparated => separator == ' ';

    /// <summary>Adds the line's cells to the row. False if a quoted cell is still open at its end.</summary>
    public bool TrySplit(ReadOnlySpan<char> line, Row row)
    {
        var rest = line;
        while (true)
        {
            rest = SkipPadding(rest);
            if (IsSpaceSeparated && rest.IsEmpty)
                return true;

            var quoting = Unquote(rest, out var quotedLength);
            if (quoting == Quoting.Open)
                return false;
            if (quoting == Quoting.Closed)
            {
                if (row.Count == 0)
                    row.StartsQuoted = true;
                row.Add(unquoted.ToString());
                rest = rest[quotedLength..];
            }

            var nextSeparator = IsSpaceSeparated ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
            var isLastCell = nextSeparator < 0;
            if (quoting == Quoting.None)
                row.Add(isLastCell ? rest : rest[..nextSeparator]);
            if (isLastCell)
                return true;
            rest = rest[(nextSeparator + 1)..];
        }
    }

    private ReadOnlySpan<char> SkipPadding(ReadOnlySpan<char> text) => text.TrimStart(separator == '\t' ? " " : " \t");

    /// <summary>Whether nothing but padding comes before the next separator or the end of the line.</summary>
    private bool IsAtEndOfCell(ReadOnlySpan<char> rest)
    {
        if (IsSpaceSeparated)
            return rest.IsEmpty || rest[0] is ' ' or '\t';
        var next = SkipPadding(rest);
        return next.IsEmpty || next[0] == separator;
    }

    /// <summary>Reads the cell at the start of the text into <see cref="unquoted"/>, if it is in quotes.</summary>
    /// <param name="text">The line from the start of a cell.</param>
    /// <param name="length">How much of the text a closed cell takes up, with its quotes.</param>
    private Quoting Unquote(ReadOnlySpan<char> text, out int length)
    {
        length = 1;
        if (!text.StartsWith(Quote))
            return Quoting.None;

        unquoted.Clear();
        // For a quote inside a cell, R's write.table (which separates by spaces) writes \" and everybody else "".
        var usesBackslashes = IsSpaceSeparated;
        while (true)
        {
            var distanceToQuote = text[length..].IndexOf(Quote);
            if (distanceToQuote < 0)
                return Quoting.Open;
            unquoted.Append(text.Slice(length, distanceToQuote));
            var quoteAt = length + distanceToQuote;
            length = quoteAt + 1;

            var followsBackslash = text[quoteAt - 1] == '\\';
            var isDoubled = text[length..].StartsWith(Quote);
            var endsCell = IsAtEndOfCell(text[length..]);
            var isStray = !isDoubled && !endsCell;
            if (followsBackslash && (usesBackslashes || isStray))
            {
                // The quote takes the place of its backslash.
                unquoted[^1] = Quote;
                usesBackslashes = true;
            }
            else if (isDoubled)
            {
                unquoted.Append(Quote);
                length++;
            }
            else if (endsCell)
            {
                return Quoting.Closed;
            }
            else
            {
                // As in "big" one, the first quote was plain text too. But if lines have already been joined because
                // of it, they cannot be parted again, so it stays open.
                return text[..length].Contains('\n') ? Quoting.Open : Quoting.None;
            }
        }
    }
}
