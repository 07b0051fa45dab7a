using System.Text.Json;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Curves;
using Hicr.Files.Input;

namespace Hicr.Files.Output;

/// <summary>Curves as CSV, with a row for each risk and time: curves.csv, and what hicr predict prints.</summary>
internal static class CurveTables
{
    private static readonly CurveKind[] OfGroups = Enum.GetValues<CurveKind>(),
        OfPeople = OfGroups[..(int)CurveKind.BaseHazard];

    public static void WriteGroups(Stream stream, DataSummary data, CohortCurves curves, CoxFit[] cox)
    {
        using var csv = new CsvWriter(stream);
        csv.Header([
            "by",
            "group",
            "risk",
            "time",
            .. Header(OfGroups, hasBands: true),
            "overall_survival",
            "at_risk",
            "kaplan_meier",
            "kaplan_meier_low",
            "kaplan_meier_high",
            "aalen_johansen",
            "cox_base_cumulative_hazard",
        ]);
        Write("(cohort)", "all", curves.Everybody.Fitted, curves.Everybody.Observed);
        foreach (var (l, own) in curves.Classes.Index())
            Write("(class)", $"{l + 1}", own, null);
        foreach (var split in curves.Splits)
        {
            foreach (var group in split.Groups)
                Write(split.Column, group.Label, group.Fitted, group.Observed);
        }

        void Write(string by, string group, CurveSet fitted, LifeTable? observed)
        {
            foreach (var (r, risk) in data.Risks.Index())
            {
                var hasCox = fitted == curves.Everybody.Fitted && cox[r].Regression.Flags.All(flag => flag is null);
                foreach (var (t, time) in fitted.Times.Index())
                {
                    Cells(csv.Text(by).Text(group).Text(risk).Number(time), OfGroups, hasBands: true, fitted, r, t);
                    var estimate = observed?.KaplanMeier(r, time);
                    csv.Number(fitted.Survival[t])
                        .Number(observed?.AtRisk(time))
                        .Number(estimate?.Value)
                        .Number(estimate?.Low)
                        .Number(estimate?.High)
                        .Number(observed?.AalenJohansen(r, time))
                        .Number(hasCox ? cox[r].BaseCumulativeHazardAt(time) : null)
                        .EndRow();
                }
            }
        }
    }

    /// <summary>Writes the curves of the complete rows in turn. A row that was left out keeps its place, with empty cells.</summary>
    /// <returns>How many of the complete rows have a value that could not be computed.</returns>
    public static int WritePeople(
        Stream stream,
        Dataset people,
        double[] times,
        IEnumerable<CurveSet> curves,
        bool hasBands
    )
    {
        using var csv = new CsvWriter(stream);
        using var next = curves.GetEnumerator();
        csv.Header([
            "row",
            "risk",
            "time",
            .. Header(OfPeople, hasBands),
            .. people.Ids is null ? [] : (string[])[people.IdColumn ?? "id"],
        ]);
        var incomplete = 0;
        for (int row = 1, person = 0; row <= people.Summary.RowsRead; row++)
        {
            var own =
                person < people.RowNumbers.Length && people.RowNumbers[person] == row && next.MoveNext()
                    ? next.Current
                    : null;
            var isWhole = true;
            foreach (var (r, risk) in people.Summary.Risks.Index())
            {
                for (var t = 0; t < times.Length; t++)
                {
                    isWhole &= Cells(csv.Number(row).Text(risk).Number(times[t]), OfPeople, hasBands, own, r, t);
                    if (people.Ids is { } ids)
                        csv.Text(ids[row - 1]);
                    csv.EndRow();
                }
            }

            person += own is null ? 0 : 1;
            incomplete += own is null || isWhole ? 0 : 1;
        }

        return incomplete;
    }

    private static string[] Header(CurveKind[] kinds, bool hasBands)
    {
        var names = Array.ConvertAll(kinds, kind => JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.ToString()));
        return hasBands ? [.. names, .. names.SelectMany(name => (string[])[$"{name}_low", $"{name}_high"])] : names;
    }

    /// <summary>Writes the values and then their bands, and says whether every value is a number.</summary>
    private static bool Cells(CsvWriter csv, CurveKind[] kinds, bool hasBands, CurveSet? curves, int risk, int time)
    {
        var isWhole = true;
        foreach (var kind in kinds)
        {
            var value = curves?[kind, risk, time] ?? double.NaN;
            csv.Number(value);
            isWhole &= double.IsFinite(value);
        }

        foreach (var kind in hasBands ? kinds : [])
        {
            var estimate = curves?.At(kind, risk, time);
            csv.Number(estimate?.Low).Number(estimate?.High);
        }

        return isWhole;
    }
}
