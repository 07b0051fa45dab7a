using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Catalog;
using Hicr.Files.Report;
using OxyPlot;

namespace Hicr.Files.Figures;

/// <summary>The figures with time along the bottom.</summary>
internal sealed class CurveFigures(AnalysisResult result, CohortCurves curves, Labels labels, TimeAxis axis)
{
    private const int PrimaryRisk = 0;

    /// <summary>A base hazard gets a log scale if its peak exceeds its median by this factor.</summary>
    private const double SpikeRatio = 20;

    private const int MostStrataDrawn = 6;

    private readonly DataSummary data = result.Data;
    private readonly string notes =
        (result.Best.PointCovariance is null ? "" : "Shading is a pointwise 95% band. ") + TimeAxis.Note;

    /// <summary>The main picture: the primary risk for everybody, and in each group if there is a split.</summary>
    public Figure Survival(string name, Split? split)
    {
        var scale = SurvivalScale(PrimaryRisk, [curves.Everybody, .. split?.Groups ?? []]);
        List<Panel> panels = [GroupPanel("Everybody", curves.Everybody)];
        var caption = $"Survival free of {labels.Primary}";
        if (split is not null)
        {
            panels.AddRange(split.Groups.Select(group => GroupPanel(labels.Group(split.Column, group.Label), group)));
            caption += $", for everybody and by {labels.Column(split.Column)}";
        }

        return new Figure(name, $"{caption}. {notes}", panels);

        Panel GroupPanel(string who, ObservedGroup group) =>
            SurvivalPanel($"{who}, n = {group.Observed.People}", group, PrimaryRisk, scale);
    }

    public Figure OtherRisks()
    {
        List<Panel> panels = [];
        for (var risk = PrimaryRisk + 1; risk < data.Risks.Count; risk++)
            panels.Add(SurvivalPanel(Title(risk), curves.Everybody, risk, SurvivalScale(risk, [curves.Everybody])));
        return new Figure("survival-other-risks", $"Survival free of each other risk, for everybody. {notes}", panels);
    }

    public Figure Incidence() =>
        ByRisk("incidence", "Cumulative incidence of each risk, with the other risks present.", IncidencePanel);

    /// <summary>Null if both strata and classes have their own, which are too many to draw.</summary>
    public Figure? BaseHazards()
    {
        if (data.IsStratified && !ClassesShareBaseHazards)
            return null;
        var whose = "";
        if (!ModelCatalog.Find(result.Best.Model).HasClasses)
            whose = " and a frailty of 1";
        else if (!ClassesShareBaseHazards)
            whose = " in each class";
        else if (result.Best.Classes > 1)
            whose = " in class 1";
        var caption = $"Base hazards: the hazard of a person with average covariates{whose}, per {labels.OneUnit}.";
        if (curves.Strata.Count > MostStrataDrawn)
            caption += $" These are the first {MostStrataDrawn} strata, and curves.csv has all.";
        return ByRisk("base-hazards", caption, BaseHazardPanel);
    }

    public Figure Classes() =>
        ByRisk(
            "survival-by-class",
            "Decontaminated survival in each class. The numbers at risk are everybody's.",
            ClassPanel
        );

    private bool ClassesShareBaseHazards => result.Best.BaseHazards[0].Class is null;

    private string Title(int risk) => labels.RiskTitle(data.Risks[risk]);

    private Figure ByRisk(string name, string caption, Func<int, Panel> drawRisk) =>
        new(name, $"{caption} {notes}", [.. Enumerable.Range(0, data.Risks.Count).Select(drawRisk)]);

    private Panel SurvivalPanel(string title, ObservedGroup group, int risk, Scale scale)
    {
        var kaplanMeier = Steps(group.Observed, start: 1, time => group.Observed.Survival(risk, time));
        var crude = Points(group, CurveKind.CrudeSurvival, risk).Select(point => (point.X, point.Y.Value));
        var decontaminated = Points(group, CurveKind.DecontaminatedSurvival, risk);
        return axis.Panel(title, scale, group.Observed)
            .Line(new Pen("Kaplan–Meier", Pen.Ink, Width: 1.2), kaplanMeier)
            .Line(new Pen("crude (model)", Pen.Vermilion, LineStyle.Dash), crude)
            .Banded(new Pen("decontaminated (model)", Pen.Blue), decontaminated);
    }

    /// <summary>From 0, unless the risk is so rare that its curves would be squeezed against the top.</summary>
    private Scale SurvivalScale(int risk, ObservedGroup[] groups)
    {
        var lowest = groups.SelectMany(group => FinalSurvivals(group, risk)).Where(double.IsFinite).Min();
        var fall = Math.Max(1 - lowest, 1e-3);
        var bottom = lowest < 0.5 ? 0 : 1 - 1.1 * fall;
        var top = 1 + 0.02 * (1 - bottom);
        return Scale.Linear($"survival free of {labels.Risk(data.Risks[risk])}", bottom, top);
    }

    /// <summary>Where each line and band of a survival panel ends, which is its lowest point.</summary>
    private double[] FinalSurvivals(ObservedGroup group, int risk)
    {
        var decontaminated = Points(group, CurveKind.DecontaminatedSurvival, risk)[^1].Y;
        var crude = Points(group, CurveKind.CrudeSurvival, risk)[^1].Y.Value;
        var kaplanMeier = group.Observed.Survival(risk, axis.EndOf(group.Observed));
        return [decontaminated.Value, decontaminated.Low, crude, kaplanMeier];
    }

    private Panel IncidencePanel(int risk)
    {
        var lifeTable = curves.Everybody.Observed;
        var observed = Steps(lifeTable, start: 0, time => lifeTable.AalenJohansen(risk, time));
        var fitted = Points(curves.Everybody, CurveKind.CumulativeIncidence, risk);

        double[] finalValues = [observed[^1].Y, fitted[^1].Y.Value, fitted[^1].Y.High];
        var top = Math.Min(1, Scale.Headroom * finalValues.Where(double.IsFinite).Max());
        return axis.Panel(Title(risk), Scale.Linear("cumulative incidence", 0, top), lifeTable)
            .Line(new Pen("Aalen–Johansen", Pen.Ink, Width: 1.2), observed)
            .Banded(new Pen("model", Pen.Blue), fitted);
    }

    private Panel BaseHazardPanel(int risk)
    {
        var owners = BaseHazardOwners();
        var lines = owners.ConvertAll(owner => Points(owner.Group, CurveKind.BaseHazard, risk));
        var (scale, isLogarithmic) = BaseHazardScale([.. lines.SelectMany(line => line, (_, point) => point.Y)]);

        var panel = new Panel(Title(risk), axis.Scale, scale);
        foreach (var (number, line) in lines.Index())
        {
            var pen = Pen.Numbered(number, owners[number].Name);
            panel.Banded(pen, isLogarithmic ? [.. line.Select(point => (point.X, Log10(point.Y)))] : line);
        }

        return panel;
    }

    /// <summary>The strata, the classes or the whole cohort, whichever have base hazards of their own.</summary>
    private List<(string? Name, ObservedGroup Group)> BaseHazardOwners()
    {
        if (data.IsStratified)
        {
            var groups = curves.Strata.Take(MostStrataDrawn).Select(stratum => stratum.Group);
            return [.. groups.Select(group => (labels.Group(data.Strata!.Column, group.Label), group))];
        }

        return ClassesShareBaseHazards
            ? [(null, curves.Everybody)]
            : [.. ClassGroups().Select(own => (own.Label, own))];
    }

    /// <summary>Nobody's class is observed, so a class is drawn over everybody's follow-up.</summary>
    private IEnumerable<ObservedGroup> ClassGroups() =>
        curves.Classes.Select((ofClass, index) => new ObservedGroup($"class {index + 1}", ofClass, axis.Everybody));

    private static (Scale Scale, bool IsLogarithmic) BaseHazardScale(Estimate[] hazards)
    {
        double[] sorted = [.. hazards.Select(hazard => hazard.Value).Order()];
        var median = sorted[sorted.Length / 2];
        var peak = sorted[^1];

        // A band may reach far above its curve, and is cut off at twice the peak.
        var bandTop = hazards.Select(hazard => hazard.High).Where(double.IsFinite).Append(0).Max();
        var top = Scale.Headroom * Math.Clamp(bandTop, peak, 2 * peak);

        // On a linear scale, a spike would flatten all the rest.
        var hasSpike = median > 0 && peak > SpikeRatio * median;
        if (!hasSpike)
            return (Scale.Linear("base hazard", 0, top), false);
        var bottom = Math.Max(sorted[0], median / 100) / 3;
        return (Scale.Logarithmic("base hazard (log scale)", Math.Log10(bottom), Math.Log10(top)), true);
    }

    private Panel ClassPanel(int risk)
    {
        var panel = axis.Panel(Title(risk), Scale.Linear("decontaminated survival", 0, 1.02), axis.Everybody);
        foreach (var (latentClass, group) in ClassGroups().Index())
            panel.Banded(Pen.Numbered(latentClass, group.Label), Points(group, CurveKind.DecontaminatedSurvival, risk));

        return panel;
    }

    /// <summary>The corners of a step function. Steps that are closer together than a pixel are drawn as one.</summary>
    private List<(double X, double Y)> Steps(LifeTable table, double start, Func<double, double> valueAt)
    {
        var end = axis.EndOf(table);
        var times = Array.FindAll(table.Times, time => time <= end);
        var timePerPixel = (axis.Scale.To - data.Origin) / Panel.Width;
        List<(double X, double Y)> corners = [(data.Origin, start)];
        var level = start;
        var lastDrawn = double.NegativeInfinity;
        foreach (var (k, time) in times.Index())
        {
            var nextIsInSamePixel = k + 1 < times.Length && times[k + 1] < lastDrawn + timePerPixel;
            if (nextIsInSamePixel)
                continue;
            lastDrawn = time;

            var newLevel = valueAt(time);
            if (newLevel == level)
                continue;
            corners.Add((time, level));
            corners.Add((time, newLevel));
            level = newLevel;
        }

        corners.Add((end, level));
        return corners;
    }

    private List<(double X, Estimate Y)> Points(ObservedGroup group, CurveKind kind, int risk) =>
        axis.Cut(group.Fitted.Times.Select((time, t) => (time, group.Fitted.At(kind, risk, t))), group.Observed);

    private static Estimate Log10(Estimate estimate) =>
        new(Math.Log10(estimate.Value), Math.Log10(estimate.Low), Math.Log10(estimate.High));
}
