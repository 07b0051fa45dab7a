using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>The outcome column as risks.</summary>
/// <param name="Risks">Their names, the primary one first.</param>
/// <param name="Values">How each value was understood.</param>
/// <param name="Outcome">For each row used, 0 for censored or else its risk from 1.</param>
internal sealed record OutcomeCoding(IReadOnlyList<string> Risks, IReadOnlyList<OutcomeValue> Values, int[] Outcome)
{
    /// <summary>Works out the coding for a fit. Rows that are left out still help to show what censored looks like.</summary>
    public static OutcomeCoding Decide(Column column, int[] rows, ReadOptions options, List<string> notices)
    {
        NumberColumns.RefuseDates(column);
        var all = Read(column, [.. Enumerable.Range(0, column.Rows)]);
        if (all.Values.FirstOrDefault(value => value.Number is { } number && !double.IsInteger(number)) is { } fraction)
            throw column.Fault(
                $"has {fraction.Label} on {column.Place(fraction.FirstRow)}, but an outcome is a whole number or a word. "
                    + "Is it the right column for --event?"
            );
        var censored = Censoring.Find(column, all, options.Censored, notices);
        Category[] events = [.. all.Values.Where(value => !censored.Contains(value))];
        if (
            events.Any(value => value.Number is not null)
            && events.FirstOrDefault(value => value.Number is null) is { } stray
        )
        {
            throw column.Fault(
                $"has {Wording.Quote(stray.Label)} on {column.Place(stray.FirstRow)} among risks that are numbers. "
                    + "Correct it, or name it with --missing or --censored."
            );
        }

        var counts = new int[all.Values.Count];
        foreach (var row in rows)
            counts[all.Codes[row]]++;
        var rowsOf = all.Values.Zip(counts).ToDictionary();
        var riskOf = NameRisks(events, rowsOf, notices);
        List<string> risks = [.. events.Where(riskOf.ContainsKey).Select(value => riskOf[value]).Distinct()];
        if (risks.Count == 0)
            throw column.Fault(
                $"has no events: all {Wording.Count(rows.Length, "row")} that can be used are censored."
            );
        if (options.Primary is not null)
        {
            var primary = all.Named(options.Primary).Select(riskOf.GetValueOrDefault).FirstOrDefault()
                ?? throw column.Fault(
                    $"has no risk {Wording.Quote(options.Primary)} (--primary) in the rows used. The risks are {Wording.Quotes(risks)}."
                );
            risks = [primary, .. risks.Where(risk => risk != primary)];
        }

        int[] outcomeOf =
        [
            .. all.Values.Select(value => riskOf.TryGetValue(value, out var risk) ? risks.IndexOf(risk) + 1 : 0),
        ];
        var values = all
            .Values.Where(value => censored.Contains(value) || riskOf.ContainsKey(value))
            .Select(value => new OutcomeValue(value.Label, riskOf.GetValueOrDefault(value), rowsOf[value]))
            .OrderBy(value => value.Risk is null ? -1 : risks.IndexOf(value.Risk));
        return new OutcomeCoding(risks, [.. values], Array.ConvertAll(rows, row => outcomeOf[all.Codes[row]]));
    }

    /// <summary>Reads outcomes by a fitted model's coding.</summary>
    public static OutcomeCoding Apply(Column column, int[] rows, DataSummary model)
    {
        var found = Read(column, rows);
        OutcomeValue[] known =
        [
            .. found.Values.Select(value =>
                model
                    .Outcomes.Where(one => Wording.Fold(one.Value) == Wording.Fold(value.Label))
                    .MinBy(one => one.Value != value.Label)
                ?? throw column.Fault(
                    $"has {Wording.Quote(value.Label)} on {column.Place(value.FirstRow)}, an outcome that the model was not fitted to. "
                        + $"It knows {Wording.Quotes(model.Outcomes.Select(one => one.Value))}."
                )
            ),
        ];
        var outcomeOf = Array.ConvertAll(known, value =>
            value.Risk is null ? 0 : model.Risks.ToList().IndexOf(value.Risk) + 1
        );
        return new OutcomeCoding(
            model.Risks,
            [
                .. model.Outcomes.Select(value =>
                    value with
                    {
                        Rows = found.Codes.Count(code => ReferenceEquals(known[code], value)),
                    }
                ),
            ],
            Array.ConvertAll(found.Codes, code => outcomeOf[code])
        );
    }

    private static Categories Read(Column column, int[] rows) =>
        Categories.Find(column, rows, 4 * CohortCheck.MaxRisks)
        ?? throw column.Fault(
            $"has too many different values for an outcome: the limit is {CohortCheck.MaxRisks} risks. Is it the right column for --event?"
        );

    // Spellings of one word are one risk, under the commonest. A risk with no complete row gets no name.
    private static Dictionary<Category, string> NameRisks(
        Category[] events,
        Dictionary<Category, int> rowsOf,
        List<string> notices
    )
    {
        var riskOf = new Dictionary<Category, string>();
        foreach (var spellings in events.GroupBy(value => Wording.Fold(value.Label)))
        {
            var commonest = spellings.MaxBy(value => rowsOf[value])!;
            if (rowsOf[commonest] == 0)
            {
                notices.Add(
                    $"warning: Every row with outcome {Wording.Quote(commonest.Label)} lacks some value, so that risk is not in the model."
                );
                continue;
            }

            foreach (var value in spellings)
                riskOf[value] = commonest.Label;
            if (spellings.Count() > 1)
                notices.Add(
                    $"note: Outcomes {Wording.Quotes(spellings.Select(value => value.Label))} differ only in case or spaces, and are one risk."
                );
            if (commonest.Number < 0 || MissingMarkers.Resembles(commonest.Label))
                notices.Add(
                    $"warning: Outcome {Wording.Quote(commonest.Label)} counts as a risk. "
                        + "If it means that the outcome is not known, name it with --missing."
                );
        }

        return riskOf;
    }
}
