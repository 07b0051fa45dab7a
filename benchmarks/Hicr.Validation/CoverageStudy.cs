using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>How often 95% intervals and bands hold the truth on the paper's design B, after the model has been chosen by Ψ.</summary>
internal static class CoverageStudy
{
    private static readonly CohortDesign Design = PaperDesigns.Find("table1-b")!;
    private static readonly FitSettings Settings = new()
    {
        Classes = [1, 2, 3],
        Knots = [1, 2, 4],
        Restarts = 3,
    };
    private static readonly double[] Times = [2, 10, 30];

    public static Table Run() =>
        new(
            ["quantity", "intervals", "hold the truth"],
            [
                .. Repeat(Cohorts, seed => Checks(Draw(Design, seed)).ToList())
                    .SelectMany(checks => checks)
                    .GroupBy(check => check.Quantity, check => check.Holds)
                    .Select(checks => (string[])[checks.Key, $"{checks.Count()}", Share([.. checks], holds => holds)]),
            ]
        );

    private static IEnumerable<(string Quantity, bool Holds)> Checks(Cohort cohort)
    {
        var (result, fitted, _) = Fit(cohort, Settings);
        var classes = result
            .Best.Coefficients.Where(one => one.Term != Covariate.Frailty)
            .GroupBy(one => one.Class)
            .OrderByDescending(own => own.First().Beta);
        if (result.Best.Classes == Design.Classes.Length)
        {
            foreach (
                var (one, truth) in classes
                    .SelectMany(own => own)
                    .Zip(Design.Classes.SelectMany(own => own.Beta).SelectMany(slopes => slopes))
            )
                yield return (
                    truth == 0 ? "hazard ratios that are 1" : "hazard ratios that are not 1",
                    one.Low <= Math.Exp(truth) && Math.Exp(truth) <= one.High
                );
            yield return (
                "class weights",
                Math.Abs(result.Best.Weights[0] - 0.5) <= ParameterCovariance.Z95 * result.Best.WeightsSe?[0]
            );
        }

        var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], Times, Cores.One)[0];
        var hazards = Enumerable
            .Range(0, cohort.Rows)
            .SelectMany(row => Design.Classes.Select(own => Hazards(own, Raw(cohort, row))))
            .ToList();
        foreach (var (t, time) in Times.Index())
        {
            for (var r = 0; r < Design.Risks.Length; r++)
            {
                yield return (
                    "bands of decontaminated survival",
                    Holds(CurveKind.DecontaminatedSurvival, own => Math.Exp(-own[r] * time))
                );
                yield return (
                    "bands of cumulative incidence",
                    Holds(CurveKind.CumulativeIncidence, own => own[r] / own.Sum() * (1 - Math.Exp(-own.Sum() * time)))
                );

                bool Holds(CurveKind kind, Func<double[], double> exact) =>
                    (curves.At(kind, r, t), hazards.Average(exact)) is var (band, truth)
                    && band.Low <= truth
                    && truth <= band.High;
            }
        }
    }

    private static double[] Hazards(ClassDesign own, double[] z) =>
        [
            .. Design.Risks.Select(
                (risk, r) => risk.Rate * Math.Exp(own.Beta[r].Zip(z, (slope, value) => slope * value).Sum())
            ),
        ];
}
