using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.LinearAlgebra;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>How often 95% intervals and bands hold the truth on the paper's design B, once Ψ has chosen.</summary>
internal static class CoverageStudy
{
    private const double TrueWeight = 0.5;
    private static readonly CohortDesign Design = PaperDesigns.Find("table1-b")!;
    private static readonly FitSettings Settings = new()
    {
        Classes = [1, 2, 3],
        Knots = [1, 2, 4],
        Restarts = 3,
    };
    private static readonly double[] Times = [2, 10, 30];

    public static Table Run()
    {
        var checks = Repeat(Cohorts, seed => CheckCohort(Draw(Design, seed))).SelectMany(ofCohort => ofCohort);
        List<string[]> rows = [];
        foreach (var quantity in checks.GroupBy(check => check.Quantity))
            rows.Add([quantity.Key, $"{quantity.Count()}", Share([.. quantity], check => check.HoldsTruth)]);
        return new Table(["quantity", "intervals", "hold the truth"], rows);
    }

    private static List<Check> CheckCohort(Cohort cohort)
    {
        var analysis = Fit(cohort, Settings);
        var best = analysis.Result.Best;
        List<Check> checks = [];

        // With another number of classes than the design's, the parameters have no true values.
        if (best.Classes == Design.Classes.Length)
        {
            checks.AddRange(CheckHazardRatios(best));
            var weightError = Math.Abs(best.Weights[0] - TrueWeight);
            checks.Add(new Check("class weights", weightError <= ParameterCovariance.Z95 * best.WeightsSe?[0]));
        }

        checks.AddRange(CheckBands(analysis, cohort));
        return checks;
    }

    private static IEnumerable<Check> CheckHazardRatios(BestModel best)
    {
        var estimates = SlopesByClass(best).SelectMany(slopes => slopes);
        var trueSlopes = Design.Classes.SelectMany(latent => latent.Beta).SelectMany(slopes => slopes);
        foreach (var (estimate, trueSlope) in estimates.Zip(trueSlopes))
        {
            var quantity = trueSlope == 0 ? "hazard ratios that are 1" : "hazard ratios that are not 1";
            var trueRatio = Math.Exp(trueSlope);
            yield return new Check(quantity, estimate.Low <= trueRatio && trueRatio <= estimate.High);
        }
    }

    private static IEnumerable<Check> CheckBands(Analysis analysis, Cohort cohort)
    {
        var curves = GroupCurves.Compute(analysis.Fitted, cohort, [Population.Everybody], Times, Cores.One)[0];
        var trueHazards = TrueHazards(cohort);
        foreach (var (timeIndex, time) in Times.Index())
        {
            for (var risk = 0; risk < Design.Risks.Length; risk++)
            {
                var survival = curves.At(CurveKind.DecontaminatedSurvival, risk, timeIndex);
                var trueSurvival = trueHazards.Average(hazards => Math.Exp(-hazards[risk] * time));
                yield return new Check("bands of decontaminated survival", Holds(survival, trueSurvival));

                var incidence = curves.At(CurveKind.CumulativeIncidence, risk, timeIndex);
                var trueIncidence = trueHazards.Average(hazards => CumulativeIncidence(hazards, risk, time));
                yield return new Check("bands of cumulative incidence", Holds(incidence, trueIncidence));
            }
        }
    }

    /// <summary>
    /// The constant hazards h_r = rate_r · exp(β_r · z) of each person in each class. The classes weigh the same, so a
    /// true curve is a plain mean over these.
    /// </summary>
    private static List<double[]> TrueHazards(Cohort cohort)
    {
        List<double[]> hazards = [];
        for (var row = 0; row < cohort.Rows; row++)
        {
            var z = RawCovariates(cohort, row);
            foreach (var latent in Design.Classes)
            {
                var hazardRatios = latent.Beta.Select(slopes => Math.Exp(Vectors.Dot(slopes, z)));
                hazards.Add([.. Design.Risks.Zip(hazardRatios, (risk, ratio) => risk.Rate * ratio)]);
            }
        }

        return hazards;
    }

    /// <summary>With constant hazards, F_r(t) = h_r / Σh · (1 − exp(−t Σh)).</summary>
    private static double CumulativeIncidence(double[] hazards, int risk, double time)
    {
        var total = hazards.Sum();
        return hazards[risk] / total * (1 - Math.Exp(-total * time));
    }

    /// <summary>One interval or band, and whether the truth lies within it.</summary>
    private sealed record Check(string Quantity, bool HoldsTruth);
}
