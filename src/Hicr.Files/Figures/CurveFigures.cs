using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using OxyPlot;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Figures;

/// <summary>The figures with time along the bottom.</summary>
internal sealed class CurveFigures(AnalysisResult result, CohortCurves curves)
{
    private const int MaxSteps = 400;
    private readonly DataSummary data = result.Data;
    private readonly Scale time = Scale.Linear(result.Data.TimeColumn, result.Data.Origin, result.Data.LastTime);
    private readonly string bands = result.Best.PointCovariance is null ? "" : " Shading is a pointwise 95% band.";

    /// <summary>The main picture: the primary risk for everybody, and in each group if there is a split.</summary>
    public Figure Survival(string name, Split? split)
    {
        ObservedGroup[] groups = [curves.Everybody, .. split?.Groups ?? []];
        var scale = SurvivalScale(0, groups);
        return new(
            name,
            $"Survival free of risk {Named(data.Risks[0])}{(split is null ? "" : $", for everybody and by {split.Column}")}.{bands}",
            [
                .. groups.Select(
                    (group, g) =>
                        SurvivalPanel(
                            $"{(g == 0 ? "Everybody" : $"{split!.Column}: {group.Label}")}, n = {group.Observed.People}",
                            group,
                            0,
                            scale
                        )
                ),
            ]
        );
    }

    public Figure OtherRisks() =>
        new(
            "survival-other-risks",
            $"Survival free of each other risk, for everybody.{bands}",
            [
                .. Enumerable
                    .Range(1, data.Risks.Count - 1)
                    .Select(r => SurvivalPanel(Title(r), curves.Everybody, r, SurvivalScale(r, [curves.Everybody]))),
            ]
        );

    public Figure Incidence() =>
        ByRisk("incidence", $"Cumulative incidence of each risk, with the other risks present.{bands}", r =>
        {
            var fitted = Points(curves.Everybody.Fitted, CurveKind.CumulativeIncidence, r);
            var observed = Steps(curves.Everybody.Observed, 0, at => curves.Everybody.Observed.AalenJohansen(r, at));
            var top = Known([observed[^1].Y, fitted[^1].Y.Value, fitted[^1].Y.High]).Max();
            return new Panel(Title(r), time, Scale.Linear("cumulative incidence", 0, Math.Min(1, 1.05 * top)))
                .Line(new("Aalen–Johansen", Pen.Ink, Width: 1.2), observed)
                .Banded(new("model", Pen.Blue), fitted);
        });

    public Figure BaseHazards()
    {
        var isShared = result.Best.BaseHazards[0].Class is null;
        var whose =
            !isShared ? " in each class"
            : result.Best.Classes > 1 ? " in class 1"
            : "";
        return ByRisk(
            "base-hazards",
            $"Base hazards: the hazard of a person with average covariates{whose}, per unit of {data.TimeColumn}.{bands}",
            r =>
            {
                var lines = (isShared ? [curves.Everybody.Fitted] : curves.Classes)
                    .Select(own => Points(own, CurveKind.BaseHazard, r))
                    .ToList();
                double[] values = [.. lines.SelectMany(line => line.Select(point => point.Y.Value)).Order()];
                var top =
                    Math.Clamp(
                        Known([0, .. lines.SelectMany(line => line.Select(point => point.Y.High))]).Max(),
                        values[^1],
                        2 * values[^1]
                    ) * 1.05;
                // A spike at the start would flatten all the rest.
                var isSteep = values[^1] > 20 * values[values.Length / 2] && values[values.Length / 2] > 0;
                var bottom = Math.Max(values[0], values[values.Length / 2] / 100) / 3;
                var panel = new Panel(
                    Title(r),
                    time,
                    isSteep
                        ? Scale.Logarithmic("base hazard (log scale)", Math.Log10(bottom), Math.Log10(top))
                        : Scale.Linear("base hazard", 0, top)
                );
                foreach (var (l, line) in lines.Index())
                    panel.Banded(
                        Pen.Numbered(l, isShared ? null : $"class {l + 1}"),
                        isSteep ? [.. line.Select(point => (point.X, Logarithm(point.Y)))] : line
                    );
                return panel;
            }
        );

        static Estimate Logarithm(Estimate one) =>
            new(Math.Log10(one.Value), Math.Log10(one.Low), Math.Log10(one.High));
    }

    public Figure Classes() => ByRisk("survival-by-class", $"Decontaminated survival in each class.{bands}", r =>
        {
            var panel = new Panel(Title(r), time, Scale.Linear("decontaminated survival", 0, 1.02));
            foreach (var (l, own) in curves.Classes.Index())
                panel.Banded(Pen.Numbered(l, $"class {l + 1}"), Points(own, CurveKind.DecontaminatedSurvival, r));
            return panel;
        });

    private static (double X, Estimate Y)[] Points(CurveSet set, CurveKind kind, int risk) =>
        [.. set.Times.Select((at, t) => (at, set.At(kind, risk, t)))];

    private static IEnumerable<double> Known(IEnumerable<double> values) => values.Where(double.IsFinite);

    private string Title(int risk) => $"Risk {Named(data.Risks[risk])}";

    private Figure ByRisk(string name, string caption, Func<int, Panel> draw) =>
        new(name, caption, [.. Enumerable.Range(0, data.Risks.Count).Select(draw)]);

    private Panel SurvivalPanel(string title, ObservedGroup group, int risk, Scale scale) =>
        new Panel(title, time, scale)
            .Line(
                new("Kaplan–Meier", Pen.Ink, Width: 1.2),
                Steps(group.Observed, 1, at => group.Observed.KaplanMeier(risk, at).Value)
            )
            .Line(
                new("crude (model)", Pen.Vermilion, LineStyle.Dash),
                Points(group.Fitted, CurveKind.CrudeSurvival, risk).Select(one => (one.X, one.Y.Value))
            )
            .Banded(
                new("decontaminated (model)", Pen.Blue),
                Points(group.Fitted, CurveKind.DecontaminatedSurvival, risk)
            );

    /// <summary>From 0, unless the risk is so rare that its curves would be squeezed against the top.</summary>
    private Scale SurvivalScale(int risk, ObservedGroup[] groups)
    {
        var lowest = Known(
                groups.SelectMany(group =>
                {
                    var last = group.Fitted.At(CurveKind.DecontaminatedSurvival, risk, group.Fitted.Times.Length - 1);
                    var crude = group.Fitted[CurveKind.CrudeSurvival, risk, group.Fitted.Times.Length - 1];
                    return (double[])
                        [last.Value, last.Low, crude, group.Observed.KaplanMeier(risk, group.Observed.LastTime).Value];
                })
            )
            .Min();
        var from = lowest < 0.5 ? 0 : 1 - 1.1 * Math.Max(1 - lowest, 1e-3);
        return Scale.Linear($"survival free of risk {Named(data.Risks[risk])}", from, 1 + 0.02 * (1 - from));
    }

    /// <summary>A step function. Steps that are closer together than a pixel are drawn as one.</summary>
    private List<(double X, double Y)> Steps(LifeTable table, double start, Func<double, double> value)
    {
        List<(double X, double Y)> points = [(data.Origin, start)];
        var pixel = (data.LastTime - data.Origin) / MaxSteps;
        double drawn = double.NegativeInfinity;
        for (var k = 0; k < table.Times.Length; k++)
        {
            var at = table.Times[k];
            if (k + 1 < table.Times.Length && table.Times[k + 1] < drawn + pixel)
                continue;
            drawn = at;
            if (value(at) is var next && next != points[^1].Y)
                points.AddRange([(at, points[^1].Y), (at, next)]);
        }

        points.Add((table.LastTime, points[^1].Y));
        return points;
    }
}
