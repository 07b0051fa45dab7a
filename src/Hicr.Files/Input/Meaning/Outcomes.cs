using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>What the outcome column's values mean, over all rows, before any is left out.</summary>
/// <param name="Source">The column.</param>
/// <param name="All">Its values, and each row's.</param>
/// <param name="Censored">Those that mean censored.</param>
internal sealed record Outcomes(OutcomeColumn Source, Categories All, HashSet<Category> Censored)
{
    private readonly int[] kindByCode =
    [
        .. All.Values.Select((value, code) => Censored.Contains(value) ? 0 : code + 1),
    ];

    public Column Column => Source.Values;

    public IReadOnlyList<string> ColumnNames => Source.Names;

    /// <summary>One more than the greatest <see cref="KindOf"/>.</summary>
    public int Kinds => All.Values.Count + 1;

    /// <summary>Whether the outcome is one or more columns of yes and no, so that another could join them.</summary>
    public bool AreIndicators =>
        Source.Names.Count > 1
        || All.Values.All(value => value.Number is 0 or 1 || OutcomeColumn.ReadIndicator(value.Label) is not null);

    /// <summary>The values that are risks. Several columns give them in their own order.</summary>
    public Category[] Events =>
        [
            .. All
                .Values.Where(value => !Censored.Contains(value))
                .OrderBy(value => Source.Names.ToList().IndexOf(value.Label)),
        ];

    public static Outcomes Understand(OutcomeColumn source, IReadOnlyList<string> censored, Notices notices)
    {
        var column = source.Values;
        NumberColumns.RefuseDates(column);
        var all = OutcomeCoding.FindValues(column, [.. Enumerable.Range(0, column.Rows)]);
        if (source.Names.Count > 1)
            return new Outcomes(source, all, [.. all.Named(OutcomeColumn.NoEvent)]);

        RefuseFractions(column, all);
        var outcomes = new Outcomes(source, all, Censoring.Find(column, all, censored, notices));
        RefuseSlips(column, outcomes.Events);
        WarnOfCodesWithoutLabel(outcomes.Events, notices);
        return outcomes;
    }

    /// <summary>0 for censored, and otherwise a number for the value. The row must have one.</summary>
    public int KindOf(int row) => kindByCode[All.Codes[row]];

    private static void RefuseFractions(Column column, Categories outcomes)
    {
        foreach (var value in outcomes.Values)
        {
            if (value.Number is { } number && !double.IsInteger(number))
            {
                throw column.Fault(
                    $"has {value.Label} on {column.Place(value.FirstRow)}, "
                        + $"but an outcome is a whole number or a word. {OutcomeCoding.WrongColumnHint}"
                );
            }
        }
    }

    private static void WarnOfCodesWithoutLabel(Category[] events, Notices notices)
    {
        if (!events.Any(value => value.IsLabelled))
            return;
        foreach (var value in events.Where(value => !value.IsLabelled))
        {
            notices.Warn(
                DoubtCodes.UnknownOutcome,
                $"Outcome {Wording.Quote(value.Label)} counts as a risk, but unlike others it has no label. "
                    + "If it means that the outcome is not known, name it with --missing."
            );
        }
    }

    private static void RefuseSlips(Column column, Category[] events)
    {
        const string Advice = "Correct it, or name it with --missing or --censored.";
        var word = Array.Find(events, value => value.Number is null);
        if (word is not null && events.Any(value => value.Number is not null))
            throw column.Fault($"has {column.Cite(word)} among risks that are numbers. {Advice}");
        if (Array.Find(events, value => MissingMarkers.IsExcelError(value.Label)) is { } error)
            throw column.Fault($"has {column.Cite(error)}, which is a spreadsheet's error. {Advice}");
    }
}
