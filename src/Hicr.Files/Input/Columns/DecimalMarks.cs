using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Columns;

/// <summary>Decides whether 1.234 is about one or about a thousand, from the numbers that leave no doubt.</summary>
internal static class DecimalMarks
{
    // To be read as thousands, this many doubtful cells need one cell that has the other decimal mark. Otherwise one
    // slip of the finger could multiply a whole column by a thousand.
    private const int DoubtfulCellsPerSureCell = 5;

    private static readonly Mark Point = new('.', "point", Spelling.Point, Spelling.PointOrThousands);
    private static readonly Mark Comma = new(',', "comma", Spelling.Comma, Spelling.CommaOrThousands);

    /// <summary>Settles every doubtful number in the columns, or refuses.</summary>
    /// <param name="columns">The columns that are used.</param>
    /// <param name="factors">Those that hold categories. Codes such as 1,2 say nothing of the decimal mark.</param>
    /// <param name="separator">What separates the table's cells.</param>
    /// <param name="stated">The decimal mark that the user named, if any.</param>
    /// <param name="notices">Gets a note for each column that is read as thousands.</param>
    public static void Settle(
        IReadOnlyList<Column> columns,
        IEnumerable<Column> factors,
        char? separator,
        char? stated,
        Notices notices
    )
    {
        Column[] numberColumns = [.. columns.Except(factors).Where(column => column.NumberCells > column.TextCells)];
        foreach (var mark in new[] { Point, Comma })
        {
            var evidence = GatherEvidence(mark, numberColumns, separator);
            foreach (var column in columns)
            {
                if (numberColumns.Contains(column))
                    RefuseContradiction(column, mark, stated);
                if (column.Cells(mark.Doubtful) == 0)
                    continue;

                var isDecimal = stated is null ? InferIsDecimal(column, mark, evidence) : stated == mark.Letter;
                if (!isDecimal)
                    ReadAsThousands(column, mark, notices);
            }
        }
    }

    private static Evidence GatherEvidence(Mark mark, Column[] numberColumns, char? separator)
    {
        // Programs that separate cells by commas or spaces write a decimal point.
        var isCustomary = mark == Point && separator is ',' or ' ';
        var cellsWithOtherMark = numberColumns.Sum(column => (long)column.Cells(mark.Other.Sure));
        return new Evidence(numberColumns.Any(mark.IsSurelyDecimalIn), isCustomary, cellsWithOtherMark);
    }

    private static void RefuseContradiction(Column column, Mark mark, char? stated)
    {
        if (!mark.IsSurelyDecimalIn(column))
            return;
        var example = column.Example(mark.Sure);
        if (mark.Other.IsSurelyDecimalIn(column))
        {
            var contrary = column.Example(mark.Other.Sure);
            throw column.Fault($"mixes decimal points and commas: {example}, but {contrary}. Use one of them.");
        }

        if (stated == mark.Other.Letter)
            throw column.Fault($"has {example}, which does not go with --decimal {mark.Other.Name}.");
    }

    /// <summary>Whether the mark is a decimal mark in the column's doubtful cells. Refuses if unsure.</summary>
    private static bool InferIsDecimal(Column column, Mark mark, Evidence evidence)
    {
        if (mark.IsSurelyDecimalIn(column))
            return true;
        if (evidence.CellsWithOtherMark == 0 && (evidence.IsDecimalSomewhere || evidence.IsCustomary))
            return true;

        var otherMarkIsCommon = evidence.CellsWithOtherMark * DoubtfulCellsPerSureCell >= column.Cells(mark.Doubtful);
        // Only the column's own cells can outweigh the custom.
        var customAllowsIt = !evidence.IsCustomary || mark.Other.IsSurelyDecimalIn(column);
        if (!evidence.IsDecimalSomewhere && otherMarkIsCommon && customAllowsIt)
            return false;

        throw column.Fault(
            $"has {column.Example(mark.Doubtful)}, in which the {mark.Name} could mark decimals or thousands. "
                + $"Add --decimal {mark.Name} if it marks decimals, "
                + $"or --decimal {mark.Other.Name} if it marks thousands."
        );
    }

    private static void ReadAsThousands(Column column, Mark mark, Notices notices)
    {
        column.ReadAsThousands(mark.Doubtful);
        notices.Note(
            $"In column {column.QuotedName} the {mark.Name} was read as marking thousands, "
                + $"as in {column.Example(mark.Doubtful)}."
        );
    }

    /// <summary>The point or the comma.</summary>
    /// <param name="Letter">The mark itself.</param>
    /// <param name="Name">What --decimal calls it.</param>
    /// <param name="Sure">The spelling of a number that shows it to be the decimal mark: 1.5.</param>
    /// <param name="Doubtful">The spelling of a number in which it could also mark thousands: 1.234.</param>
    private sealed record Mark(char Letter, string Name, Spelling Sure, Spelling Doubtful)
    {
        public Mark Other => this == Point ? Comma : Point;

        public bool IsSurelyDecimalIn(Column column) => column.Cells(Sure) > 0;
    }

    /// <summary>What the table as a whole says about a mark.</summary>
    /// <param name="IsDecimalSomewhere">Whether some number shows it to be the decimal mark.</param>
    /// <param name="IsCustomary">Whether it is the usual decimal mark of files with this separator.</param>
    /// <param name="CellsWithOtherMark">How many numbers show the other mark to be the decimal mark.</param>
    private sealed record Evidence(bool IsDecimalSomewhere, bool IsCustomary, long CellsWithOtherMark);
}
