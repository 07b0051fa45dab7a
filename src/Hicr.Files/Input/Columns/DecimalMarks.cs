namespace Hicr.Files.Input.Columns;

/// <summary>Decides whether 1.234 is about one or about a thousand, from the numbers that leave no doubt.</summary>
internal static class DecimalMarks
{
    // One slip of the finger must not multiply a whole column by a thousand.
    private const int CellsPerWitness = 5;

    private static readonly Mark Point = new('.', "point", Spelling.Point, Spelling.PointOrThousands);
    private static readonly Mark Comma = new(',', "comma", Spelling.Comma, Spelling.CommaOrThousands);

    /// <summary>Settles every doubtful number in the columns, or refuses. Codes such as 1,2 in a factor say nothing of the other columns.</summary>
    public static void Settle(
        IReadOnlyList<Column> columns,
        IEnumerable<Column> factors,
        char? separator,
        char? stated,
        List<string> notices
    )
    {
        Column[] witnesses = [.. columns.Except(factors).Where(column => column.NumberCells > column.TextCells)];
        foreach (var (mark, other) in (ReadOnlySpan<(Mark, Mark)>)[(Point, Comma), (Comma, Point)])
        {
            var (isSeen, contraryCells) = (
                witnesses.Any(mark.IsShownBy),
                witnesses.Sum(column => (long)column.Cells(other.Sure))
            );
            // Files with these separators are written by programs that use a decimal point.
            var isCustomary = mark == Point && separator is ',' or ' ';
            foreach (var column in columns)
            {
                if (witnesses.Contains(column) && column.Example(mark.Sure) is { } sure)
                {
                    if (column.Example(other.Sure) is { } contrary)
                        throw column.Fault(
                            $"mixes decimal points and commas: {sure}, but {contrary}. Use one of them."
                        );
                    if (stated == other.Letter)
                        throw column.Fault($"has {sure}, which does not go with --decimal {other.Name}.");
                }

                if (column.Example(mark.Doubtful) is not { } doubtful)
                    continue;
                var isDecimal =
                    stated is not null ? stated == mark.Letter
                    : mark.IsShownBy(column) || (contraryCells == 0 && (isSeen || isCustomary)) ? true
                    : !isSeen
                    && contraryCells * CellsPerWitness >= column.Cells(mark.Doubtful)
                    && (!isCustomary || other.IsShownBy(column))
                        ? false
                    : throw column.Fault(
                        $"has {doubtful}, in which the {mark.Name} could mark decimals or thousands. "
                            + $"Add --decimal {mark.Name} if it marks decimals, or --decimal {other.Name} if it marks thousands."
                    );
                if (isDecimal)
                    continue;
                column.ReadAsThousands(mark.Doubtful);
                notices.Add(
                    $"note: In column {Wording.Quote(column.Name)} the {mark.Name} was read as marking thousands, as in {doubtful}."
                );
            }
        }
    }

    private sealed record Mark(char Letter, string Name, Spelling Sure, Spelling Doubtful)
    {
        public bool IsShownBy(Column column) => column.Example(Sure) is not null;
    }
}
