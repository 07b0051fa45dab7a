using System.Text;

namespace Hicr.Files.Input.Tables;

/// <summary>
/// Splits a line that has quotes, or whose cells are parted by runs of spaces. As in Excel, a quote counts only at the start of a cell.
/// Sep counts it anywhere, so that two heights such as 5'11" would silently swallow every row between them.
/// </summary>
internal sealed class CellSplitter(char separator)
{
    private readonly StringBuilder unquoted = new();

    private enum Quoting
    {
        Closed,
        Open,
        Literal,
    }

    /// <summary>Adds the line's cells to the row. False if a quoted cell is still open at its end.</summary>
    public bool TrySplit(ReadOnlySpan<char> line, Row row)
    {
        while (true)
        {
            line = SkipPadding(line);
            if (separator == ' ' && line.IsEmpty)
                return true;

            var end = 0;
            var quoting = line is ['"', ..] ? Unquote(line, out end) : Quoting.Literal;
            if (quoting == Quoting.Open)
                return false;
            if (quoting == Quoting.Closed)
            {
                row.StartsQuoted |= row.Count == 0;
                row.Add(unquoted.ToString());
                line = line[end..];
            }

            end = separator == ' ' ? line.IndexOfAny(' ', '\t') : line.IndexOf(separator);
            if (quoting == Quoting.Literal)
                row.Add(end < 0 ? line : line[..end]);
            if (end < 0)
                return true;
            line = line[(end + 1)..];
        }
    }

    private ReadOnlySpan<char> SkipPadding(ReadOnlySpan<char> text) => text.TrimStart(separator == '\t' ? " " : " \t");

    private bool EndsCell(ReadOnlySpan<char> rest) =>
        separator == ' '
            ? rest is [] or [' ' or '\t', ..]
            : SkipPadding(rest) is var next && (next.IsEmpty || next[0] == separator);

    private Quoting Unquote(ReadOnlySpan<char> line, out int end)
    {
        unquoted.Clear();
        // R's write.table puts a backslash before a quote, where everybody else doubles it.
        var escapes = separator == ' ';
        for (end = 1; line[end..].IndexOf('"') is >= 0 and var length; )
        {
            unquoted.Append(line.Slice(end, length));
            end += length + 1;
            var (isDoubled, isLast) = (line[end..] is ['"', ..], EndsCell(line[end..]));
            if (line[end - 2] == '\\' && (escapes || !(isDoubled || isLast)))
            {
                (unquoted[^1], escapes) = ('"', true);
            }
            else if (isDoubled)
            {
                unquoted.Append(line[end++]);
            }
            else
            {
                // A quote in mid-cell shows that the first was plain text too, unless whole lines were already taken in on its word.
                return isLast ? Quoting.Closed
                    : line[..end].Contains('\n') ? Quoting.Open
                    : Quoting.Literal;
            }
        }

        return Quoting.Open;
    }
}
