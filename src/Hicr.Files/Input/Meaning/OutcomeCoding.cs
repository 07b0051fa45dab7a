using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>The outcome column as risks.</summary>
/// <param name="Risks">Their names, the primary one first.</param>
/// <param name="Values">How each value was understood.</param>
/// <param name="Outcome">For each row used, 0 for censored or else its risk from 1.</param>
internal sealed record OutcomeCoding(IReadOnlyList<string> Risks, IReadOnlyList<OutcomeValue> Values, int[] Outcome)
{
    // There may be more values than risks, since several can mean censored and a risk can be spelt in several ways.
    private const int MostValues = 4 * CohortCheck.MaxRisks;

    public const string WrongColumnHint = "Is it the right column for --event?";

    /// <summary>Works out the coding for a fit of the given rows.</summary>
    public static OutcomeCoding Decide(Outcomes meanings, int[] rows, string? primaryName, Notices notices)
    {
        var (_, all, censored) = meanings;
        var column = meanings.Column;
        var events = meanings.Events;
        var rowsByValue = CountRows(all, rows);
        var riskByValue = NameRisks(events, rowsByValue, notices);
        var risks = events.Where(riskByValue.ContainsKey).Select(value => riskByValue[value]).Distinct().ToList();
        if (risks.Count == 0)
        {
            throw column.Fault(
                $"has no events: all {Wording.Count(rows.Length, "row")} that can be used are censored."
            );
        }

        if (primaryName is not null)
        {
            var value = all.Named(primaryName).FirstOrDefault();
            var primary = value is null ? null : riskByValue.GetValueOrDefault(value);
            if (primary is null)
                throw UnknownPrimary(column, primaryName, risks);
            risks.Remove(primary);
            risks.Insert(0, primary);
        }

        var understood = all
            .Values.Where(value => censored.Contains(value) || riskByValue.ContainsKey(value))
            .Select(value => new OutcomeValue(value.Label, riskByValue.GetValueOrDefault(value), rowsByValue[value]))
            .OrderBy(value => OutcomeNumber(value.Risk, risks));
        int[] outcomeByCode =
        [
            .. all.Values.Select(value => OutcomeNumber(riskByValue.GetValueOrDefault(value), risks)),
        ];
        var outcomes = Array.ConvertAll(rows, row => outcomeByCode[all.Codes[row]]);
        return new OutcomeCoding(risks, [.. understood], outcomes);
    }

    /// <summary>Reads the outcomes in the given rows by a fitted model's coding.</summary>
    public static OutcomeCoding Apply(Column column, int[] rows, DataSummary model)
    {
        var found = FindValues(column, rows);
        OutcomeValue[] knownByCode = [.. found.Values.Select(value => FindKnown(column, value, model.Outcomes))];

        var recounted = new List<OutcomeValue>();
        foreach (var known in model.Outcomes)
        {
            var count = found.Codes.Count(code => ReferenceEquals(knownByCode[code], known));
            recounted.Add(known with { Rows = count });
        }

        List<string> risks = [.. model.Risks];
        var outcomeByCode = Array.ConvertAll(knownByCode, known => OutcomeNumber(known.Risk, risks));
        var outcomes = Array.ConvertAll(found.Codes, code => outcomeByCode[code]);
        return new OutcomeCoding(model.Risks, recounted, outcomes);
    }

    /// <summary>0 for no risk, which is censored, and otherwise the risk's place from 1.</summary>
    private static int OutcomeNumber(string? risk, List<string> risks) => risk is null ? 0 : risks.IndexOf(risk) + 1;

    public static Categories FindValues(Column column, int[] rows)
    {
        if (Categories.Find(column, rows, MostValues) is { } values)
            return values;
        throw column.Fault(
            $"has too many different values for an outcome: the limit is {CohortCheck.MaxRisks} risks. "
                + WrongColumnHint
        );
    }

    private static InputException UnknownPrimary(Column column, string primary, List<string> risks) =>
        column.Fault(
            $"has no risk {Wording.Quote(primary)} (--primary) in the rows used. The risks are {Wording.Quotes(risks)}."
        );

    /// <summary>How many of the given rows have each value.</summary>
    private static Dictionary<Category, int> CountRows(Categories all, int[] rows)
    {
        var counts = new int[all.Values.Count];
        foreach (var row in rows)
            counts[all.Codes[row]]++;
        return all.Values.Zip(counts).ToDictionary();
    }

    /// <summary>
    /// The risk that each value stands for. Spellings of one word are one risk, named after the commonest. A risk that
    /// no row used has is left out.
    /// </summary>
    private static Dictionary<Category, string> NameRisks(
        Category[] events,
        Dictionary<Category, int> rowsByValue,
        Notices notices
    )
    {
        var riskByValue = new Dictionary<Category, string>();
        foreach (var spellings in events.GroupBy(value => Wording.Fold(value.Label)))
        {
            var commonest = spellings.MaxBy(value => rowsByValue[value])!;
            var name = Wording.Quote(commonest.Label);
            if (rowsByValue[commonest] == 0)
            {
                notices.Warn(
                    DoubtCodes.RowsLostByOutcome,
                    $"Every row with outcome {name} is left out, so that risk is not in the model."
                );
                continue;
            }

            foreach (var value in spellings)
                riskByValue[value] = commonest.Label;
            if (spellings.Count() > 1)
            {
                var labels = Wording.Quotes(spellings.Select(value => value.Label));
                notices.Note($"Outcomes {labels} differ only in case or spaces, and are one risk.");
            }

            var isLoneNine = commonest.Number == 9 && !events.Any(value => value.Number is > 5 and not 9);
            if (commonest.Number < 0 || isLoneNine || MissingMarkers.Resembles(commonest.Label))
            {
                notices.Warn(
                    DoubtCodes.UnknownOutcome,
                    $"Outcome {name} counts as a risk. "
                        + "If it means that the outcome is not known, name it with --missing."
                );
            }
        }

        return riskByValue;
    }

    /// <summary>The model's outcome that is spelt like this value, or else but for letter case and spaces.</summary>
    private static OutcomeValue FindKnown(Column column, Category value, IReadOnlyList<OutcomeValue> outcomes)
    {
        var exact = outcomes.FirstOrDefault(known => known.Value == value.Label);
        var alike = outcomes.FirstOrDefault(known => Wording.Fold(known.Value) == Wording.Fold(value.Label));
        if (alike is null)
        {
            throw column.Fault(
                $"has {column.Cite(value)}, an outcome that the model was not fitted to. "
                    + $"It knows {Wording.Quotes(outcomes.Select(known => known.Value))}."
            );
        }

        return exact ?? alike;
    }
}
