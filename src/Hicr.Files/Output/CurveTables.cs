using System.Text.Json;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Curves;
using Hicr.Files.Input;

namespace Hicr.Files.Output;

/// <summary>Curves as CSV, with a row for each risk and time: curves.csv, and what hicr predict prints.</summary>
internal static class CurveTables
{
    private static readonly CurveKind[] GroupKinds = Enum.GetValues<CurveKind>();

    /// <summary>A person has every kind of curve that is declared before the base hazard.</summary>
    private static readonly CurveKind[] PersonKinds = GroupKinds[..(int)CurveKind.BaseHazard];

    /// <summary>Writes curves.csv: the whole cohort, then each class, then each group, then each stratum.</summary>
    public static void WriteGroups(Stream stream, DataSummary data, CohortCurves curves, CoxFit[] cox)
    {
        using var csv = new CsvWriter(stream);
        csv.Header([
            "by",
            "group",
            "risk",
            "time",
            .. ValueNames(GroupKinds),
            .. BandNames(GroupKinds),
            "overall_survival",
            "at_risk",
            "kaplan_meier",
            "kaplan_meier_low",
            "kaplan_meier_high",
            "aalen_johansen",
            "cox_base_cumulative_hazard",
        ]);
        var everybody = curves.Everybody;
        WriteGroup(
            csv,
            data,
            new Group("(cohort)", "all", everybody.Fitted, everybody.Observed, data.IsStratified ? null : cox)
        );
        foreach (var (latentClass, classCurves) in curves.Classes.Index())
            WriteGroup(csv, data, new Group("(class)", $"{latentClass + 1}", classCurves));
        foreach (var split in curves.Splits)
        {
            foreach (var group in split.Groups)
                WriteGroup(csv, data, new Group(split.Column, group.Label, group.Fitted, group.Observed));
        }

        foreach (var (stratum, group) in curves.Strata)
            WriteGroup(csv, data, new Group("(stratum)", group.Label, group.Fitted, group.Observed, cox, stratum));
    }

    /// <summary>Writes each person's curves. A row that was left out keeps its place, with empty cells.</summary>
    /// <returns>How many people have a value that could not be computed.</returns>
    public static int WritePeople(
        Stream stream,
        Dataset people,
        double[] times,
        IEnumerable<CurveSet> curves,
        bool hasBands
    )
    {
        using var csv = new CsvWriter(stream);
        var bandNames = hasBands ? BandNames(PersonKinds) : [];
        csv.Header(["row", "risk", "time", .. ValueNames(PersonKinds), .. bandNames, .. InputRows.IdHeader(people)]);

        using var remainingCurves = curves.GetEnumerator();
        var incompletePeople = 0;
        foreach (var row in InputRows.Enumerate(people))
        {
            var personCurves = row.Person is not null && remainingCurves.MoveNext() ? remainingCurves.Current : null;
            WritePerson(csv, people, row.Number, times, personCurves, hasBands);
            if (personCurves is not null && !IsComplete(personCurves, people.Summary.Risks.Count))
                incompletePeople++;
        }

        return incompletePeople;
    }

    private static void WriteGroup(CsvWriter csv, DataSummary data, Group group)
    {
        foreach (var (r, risk) in data.Risks.Index())
        {
            // Breslow's estimate means nothing if a coefficient has no finite value.
            var cox = group.Cox?[r];
            var hasBreslow = cox is not null && cox.Regression.Flags.All(flag => flag is null);
            foreach (var (t, time) in group.Fitted.Times.Index())
            {
                csv.Text(group.By).Text(group.Label).Text(risk).Number(time);
                WriteValues(csv, GroupKinds, group.Fitted, r, t);
                WriteBands(csv, GroupKinds, group.Fitted, r, t);
                var kaplanMeier = group.Observed?.KaplanMeier(r, time);
                csv.Number(group.Fitted.Survival[t])
                    .Number(group.Observed?.AtRisk(time))
                    .Number(kaplanMeier?.Value)
                    .Number(kaplanMeier?.Low)
                    .Number(kaplanMeier?.High)
                    .Number(group.Observed?.AalenJohansen(r, time))
                    .Number(hasBreslow ? cox!.BaseHazards[group.Stratum].At(time) : null)
                    .EndRow();
            }
        }
    }

    private static void WritePerson(
        CsvWriter csv,
        Dataset people,
        int rowNumber,
        double[] times,
        CurveSet? curves,
        bool hasBands
    )
    {
        foreach (var (r, risk) in people.Summary.Risks.Index())
        {
            for (var t = 0; t < times.Length; t++)
            {
                csv.Number(rowNumber).Text(risk).Number(times[t]);
                WriteValues(csv, PersonKinds, curves, r, t);
                if (hasBands)
                    WriteBands(csv, PersonKinds, curves, r, t);
                if (people.Ids is { } ids)
                    csv.Text(ids[rowNumber - 1]);
                csv.EndRow();
            }
        }
    }

    /// <summary>Whether every value of a person's curves is a number.</summary>
    private static bool IsComplete(CurveSet curves, int risks)
    {
        for (var r = 0; r < risks; r++)
        {
            for (var t = 0; t < curves.Times.Length; t++)
            {
                foreach (var kind in PersonKinds)
                {
                    if (!double.IsFinite(curves[kind, r, t]))
                        return false;
                }
            }
        }

        return true;
    }

    private static IEnumerable<string> ValueNames(CurveKind[] kinds) =>
        kinds.Select(kind => JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.ToString()));

    private static IEnumerable<string> BandNames(CurveKind[] kinds) =>
        ValueNames(kinds).SelectMany(name => new[] { $"{name}_low", $"{name}_high" });

    private static void WriteValues(CsvWriter csv, CurveKind[] kinds, CurveSet? curves, int risk, int timeIndex)
    {
        foreach (var kind in kinds)
            csv.Number(curves?[kind, risk, timeIndex]);
    }

    private static void WriteBands(CsvWriter csv, CurveKind[] kinds, CurveSet? curves, int risk, int timeIndex)
    {
        foreach (var kind in kinds)
        {
            var estimate = curves?.At(kind, risk, timeIndex);
            csv.Number(estimate?.Low).Number(estimate?.High);
        }
    }

    /// <summary>
    /// A block of curves.csv. A class is never observed, and only the whole cohort or its strata have Cox's base
    /// hazards.
    /// </summary>
    private sealed record Group(
        string By,
        string Label,
        CurveSet Fitted,
        LifeTable? Observed = null,
        CoxFit[]? Cox = null,
        int Stratum = 0
    );
}
