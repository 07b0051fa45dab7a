using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Files.Figures;
using OxyPlot;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>Kaplan–Meier and decontaminated survival beside the truth, by quartile of the first covariate.</summary>
internal static class QuartileStudy
{
    /// <summary>The upper quartile of a standard Gaussian.</summary>
    private const double UpperQuartile = 0.67449;

    /// <summary>Kaplan–Meier is not judged where fewer people are at risk, since it is mostly noise there.</summary>
    private const int FewestAtRisk = 25;

    private const int PrimaryRisk = 0;

    public static Table Run()
    {
        List<Panel> panels = [];
        List<string[]> rows = [];
        foreach (var paper in TableOneStudy.PaperCohorts)
        {
            var curves = ComputeCurves(paper);
            panels.AddRange(curves.Select(curve => Plot($"{paper.Name}: {curve.Label} of z1", curve.Points)));

            var points = curves.SelectMany(curve => curve.Points).ToList();
            var decontaminatedErrors = points.Select(point => point.Decontaminated - point.Truth);
            var wellObserved = points.Where(point => point.HasEnoughAtRisk);
            var kaplanMeierErrors = wellObserved.Select(point => point.KaplanMeier - point.Truth);
            rows.Add([paper.Name, Largest(decontaminatedErrors), Largest(kaplanMeierErrors)]);
        }

        var caption = "Survival from the primary risk on the paper's designs, by quartile of z1.";
        Save(new Figure("quartiles", caption, panels));
        return new Table(["design", "largest error, decontaminated", "largest error, Kaplan–Meier"], rows);
    }

    private static List<Curve> ComputeCurves(PaperCohort paper)
    {
        var cohort = paper.Cohort;
        double[] z = [.. Enumerable.Range(0, cohort.Rows).Select(row => RawCovariates(cohort, row)[0])];
        var quartiles = new Grouping(
            "z1",
            ["lower quartile", "middle half", "upper quartile"],
            [.. z.Select(GroupIndex)]
        );
        var withoutBands = paper.Analysis.Fitted with { Covariance = null };
        var groups = CohortCurves.Compute(withoutBands, cohort, [quartiles], Cores.One).Splits[0].Groups;

        List<Curve> curves = [];
        foreach (var (index, group) in groups.Index())
        {
            double[] zOfMembers = [.. z.Where(value => GroupIndex(value) == index)];
            curves.Add(new Curve(group.Label, [.. Points(group, zOfMembers)]));
        }

        return curves;
    }

    private static int GroupIndex(double z) =>
        z switch
        {
            < -UpperQuartile => 0,
            > UpperQuartile => 2,
            _ => 1,
        };

    private static IEnumerable<Point> Points(ObservedGroup group, double[] zOfMembers)
    {
        foreach (var (timeIndex, time) in group.Fitted.Times.Index())
        {
            yield return new Point(
                time,
                Truth: zOfMembers.Average(z => TrueSurvival(z, time)),
                Decontaminated: group.Fitted[CurveKind.DecontaminatedSurvival, PrimaryRisk, timeIndex],
                KaplanMeier: group.Observed.KaplanMeier(PrimaryRisk, time).Value,
                HasEnoughAtRisk: group.Observed.AtRisk(time) >= FewestAtRisk
            );
        }
    }

    /// <summary>In all three designs the primary hazard is exp(±2z) / 20, in two classes of equal weight.</summary>
    private static double TrueSurvival(double z, double time)
    {
        var inFirstClass = Math.Exp(-time / 20 * Math.Exp(2 * z));
        var inSecondClass = Math.Exp(-time / 20 * Math.Exp(-2 * z));
        return (inFirstClass + inSecondClass) / 2;
    }

    private static Panel Plot(string title, Point[] points)
    {
        var kaplanMeier = points.Select(point => (point.Time, point.KaplanMeier));
        var decontaminated = points.Select(point => (point.Time, point.Decontaminated));
        var truth = points.Select(point => (point.Time, point.Truth));
        return new Panel(title, Scale.Linear("time", 0, 50), Scale.Linear("survival", 0, 1), height: 240)
            .Line(new Pen("Kaplan–Meier", Pen.Vermilion, Width: 1.5), kaplanMeier)
            .Line(new Pen("decontaminated", Pen.Blue), decontaminated)
            .Line(new Pen("truth", Pen.Ink, LineStyle.Dash, Width: 1.5), truth);
    }

    private static string Largest(IEnumerable<double> errors) => Signed(errors.MaxBy(Math.Abs));

    /// <summary>The survival of one group over time.</summary>
    private sealed record Curve(string Label, Point[] Points);

    /// <summary>The true survival at one time, and its two estimates.</summary>
    private sealed record Point(
        double Time,
        double Truth,
        double Decontaminated,
        double KaplanMeier,
        bool HasEnoughAtRisk
    );
}
