using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Resampling;
using Hicr.Files.Figures;
using OxyPlot;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>The experiments of the paper's section 5.</summary>
internal static class PaperStudy
{
    private const int AssignmentCohorts = 5;

    private static readonly Lazy<(string Name, CohortDesign Design, Cohort Cohort, Analysis Analysis)[]> TableOne = new(
        () =>
            [
                .. from name in (string[])["A", "B", "C"]
                let design = PaperDesigns.Find($"table1-{name.ToLowerInvariant()}")!
                let cohort = Draw(design, 1)
                select (name, design, cohort, Fit(cohort, new FitSettings(), Environment.ProcessorCount)),
            ]
    );

    public static Table RunTableOne() =>
        new(
            ["design", "L chosen", "weight", "risk", "true slope of z1", "z1", "z2", "z3"],
            [
                .. from one in TableOne.Value
                let best = one.Analysis.Result.Best
                from own in best
                    .Coefficients.Where(slope => slope.Term != Covariate.Frailty)
                    .GroupBy(slope => slope.Class)
                    .OrderByDescending(own => own.First().Beta)
                from risk in own.GroupBy(slope => slope.Risk).Index()
                select (string[])
                    [
                        one.Name,
                        $"{best.Classes}",
                        $"{best.Weights[own.Key - 1]:0.00}",
                        risk.Item.Key,
                        $"{one.Design.Classes[own.First().Beta > 0 ? 0 : 1].Beta[risk.Index][0]}",
                        .. risk.Item.Zip(one.Cohort.Covariates, (slope, z) =>
                            $"{slope.Beta / z.Sd:0.00} ± {slope.Se / z.Sd:0.00}"
                        ),
                    ],
            ]
        );

    public static Table RunQuartiles()
    {
        var (panels, rows) = (new List<Panel>(), new List<string[]>());
        foreach (var (name, _, cohort, analysis) in TableOne.Value)
        {
            var z = Enumerable.Range(0, cohort.Rows).Select(row => Raw(cohort, row)[0]).ToArray();
            var quartiles = new Grouping(
                "z1",
                ["lower quartile", "middle half", "upper quartile"],
                [
                    .. z.Select(value =>
                        value < -0.67449 ? 0
                        : value > 0.67449 ? 2
                        : 1
                    ),
                ]
            );
            var (ours, observed) = (new List<double>(), new List<double>());
            foreach (
                var (g, group) in CohortCurves
                    .Compute(analysis.Fitted with { Covariance = null }, cohort, [quartiles], Cores.One)
                    .Splits[0]
                    .Groups.Index()
            )
            {
                var points = group
                    .Fitted.Times.Select(
                        (time, t) =>
                            (
                                Time: time,
                                Exact: z.Where((_, row) => quartiles.Group[row] == g)
                                    .Average(value => Exact(value, time)),
                                Ours: group.Fitted[CurveKind.DecontaminatedSurvival, 0, t],
                                Observed: group.Observed.KaplanMeier(0, time).Value
                            )
                    )
                    .ToList();
                panels.Add(
                    new Panel(
                        $"{name}: {group.Label} of z1",
                        Scale.Linear("time", 0, 50),
                        Scale.Linear("survival", 0, 1),
                        height: 240
                    )
                        .Line(
                            new Pen("Kaplan–Meier", Pen.Vermilion, Width: 1.5),
                            points.Select(point => (point.Time, point.Observed))
                        )
                        .Line(new Pen("decontaminated", Pen.Blue), points.Select(point => (point.Time, point.Ours)))
                        .Line(
                            new Pen("truth", Pen.Ink, LineStyle.Dash, Width: 1.5),
                            points.Select(point => (point.Time, point.Exact))
                        )
                );
                ours.AddRange(points.Select(point => point.Ours - point.Exact));
                observed.AddRange(
                    points
                        .Where(point => group.Observed.AtRisk(point.Time) >= 25)
                        .Select(point => point.Observed - point.Exact)
                );
            }

            rows.Add([name, Signed(ours.MaxBy(Math.Abs)), Signed(observed.MaxBy(Math.Abs))]);
        }

        Save(
            new Figure("quartiles", "Survival from the primary risk on the paper's designs, by quartile of z1.", panels)
        );
        return new(["design", "largest error, decontaminated", "largest error, Kaplan–Meier"], rows);

        static double Exact(double z, double time) =>
            (Math.Exp(-time / 20 * Math.Exp(2 * z)) + Math.Exp(-time / 20 * Math.Exp(-2 * z))) / 2;
    }

    public static Table RunAssignment()
    {
        double[] separations = [0.5, 1, 2, 4];
        return new(
            ["N", .. separations.Select(separation => $"ϱ = {separation}")],
            [
                .. ((int[])[150, 600, 2400, 9600]).Select(rows =>
                    (string[])
                        [
                            $"{rows}",
                            .. separations.Select(separation =>
                                $"{Repeat(AssignmentCohorts, seed => RightlyAssigned(rows, separation, seed)).Average():0.000}"
                            ),
                        ]
                ),
            ]
        );
    }

    private static double RightlyAssigned(int rows, double separation, int seed)
    {
        var design = PaperDesigns.Find(PaperDesigns.ThreeClassesName, separation)! with { Rows = rows };
        var people = Simulator.Draw(design, seed).ToList();
        var settings = new FitSettings
        {
            Classes = [3],
            Knots = [1],
            Baselines = [Baseline.Even],
            Restarts = 4,
            Errors = ErrorMethod.None,
        };
        var probabilities = Fit(Simulator.ToCohort(design, people), settings).ClassProbabilities;
        int[] assigned = [.. people.Select((_, row) => Enumerable.Range(0, 3).MaxBy(l => probabilities[l][row]))];
        var order = ClassMatching.Match(
            Indicators([.. people.Select(person => person.Class - 1)]),
            Indicators(assigned)
        );
        return people.Select((person, row) => order[person.Class - 1] == assigned[row] ? 1.0 : 0).Average();

        static double[][] Indicators(int[] classes) =>
            [.. Enumerable.Range(0, 3).Select(l => Array.ConvertAll(classes, own => own == l ? 1.0 : 0))];
    }
}
