using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Curves;
using MathNet.Numerics.Distributions;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>Cohorts without classes that break one assumption each. What is judged is the primary risk's decontaminated survival.</summary>
internal static class FailureStudy
{
    private const int Rows = 1200,
        Repeats = 40;
    private const double EndOfTrial = 30,
        Horizon = 10,
        Fade = 4;
    private static readonly FitSettings Classes = new()
    {
        Classes = [1, 2, 3],
        Knots = [1, 3],
        Baselines = [Baseline.Quantile],
        Restarts = 4,
    };
    private static readonly FitSettings WithFrailty = Classes with
    {
        Models = ["latent-class", "gaussian-frailty"],
        Restarts = 2,
    };

    /// <summary>Draws a person's latent times of both risks, given their covariate.</summary>
    private delegate (double Primary, double Competing) Fate(Random random, double z);

    public static Table Run() =>
        new(
            ["cohort", "analysis", "classes found", "mean error", "band holds the truth", "Kaplan–Meier's error"],
            [
                Measure("nothing broken", "plain", (random, z) =>
                    (Primary(random, 0.7 * z), Competing(random, 0.4 * z))
                ),
                Measure("continuous frailty", "plain", SharedFrailty),
                Measure("continuous frailty", "with `gaussian-frailty`", SharedFrailty, WithFrailty),
                Measure("curved effect", "plain", Curved),
                Measure("curved effect", "with z² as a covariate", Curved, hasSquare: true),
                Measure("fading effect", "plain", Fading),
                Measure("fading effect", $"follow-up cut at {Fade}", Fading, end: Fade),
                Measure("dependent risks", "plain", Dependent),
                Measure("dependent risks", "with `gaussian-frailty`", Dependent, WithFrailty),
            ]
        );

    private static double Primary(Random random, double logRelative) =>
        Exponential.Sample(random, 0.05 * Math.Exp(logRelative));

    private static double Competing(Random random, double logRelative) =>
        Exponential.Sample(random, 0.08 * Math.Exp(logRelative));

    private static (double, double) SharedFrailty(Random random, double z)
    {
        var frailty = Normal.Sample(random, 0, 1.2);
        return (Primary(random, 0.7 * z + frailty), Competing(random, 0.4 * z + frailty));
    }

    private static (double, double) Curved(Random random, double z) =>
        (Primary(random, 0.7 * z + 0.5 * (z * z - 1)), Competing(random, 0.4 * z));

    private static (double, double) Fading(Random random, double z) =>
        (
            Primary(random, 1.2 * z) is < Fade and var early ? early : Fade + Primary(random, 0),
            Competing(random, 0.4 * z)
        );

    /// <summary>Each time is exponential, and a Gaussian copula with correlation 0.7 ties the two.</summary>
    private static (double, double) Dependent(Random random, double z)
    {
        var first = Normal.Sample(random, 0, 1);
        var second = Normal.Sample(random, 0.7 * first, Math.Sqrt(1 - 0.7 * 0.7));
        return (
            -Math.Log(Normal.CDF(0, 1, first)) / (0.05 * Math.Exp(0.7 * z)),
            -Math.Log(Normal.CDF(0, 1, second)) / (0.08 * Math.Exp(0.4 * z))
        );
    }

    private static string[] Measure(
        string name,
        string analysis,
        Fate fate,
        FitSettings? settings = null,
        bool hasSquare = false,
        double end = EndOfTrial
    )
    {
        var horizon = Math.Min(Horizon, end);
        var runs = Repeat(Repeats, seed =>
        {
            var random = RandomStreams.Create(seed, "failures");
            double[] z = [.. Normal.Samples(random, 0, 1).Take(Rows)];
            var fates = Array.ConvertAll(z, value => fate(random, value));
            var truth = z.Average(value =>
                Enumerable.Range(0, 100).Count(_ => fate(random, value).Primary > horizon) / 100.0
            );
            var times = Array.ConvertAll(fates, one => Math.Min(end, Math.Min(one.Primary, one.Competing)));
            var cohort = Cohort.FromRaw(times, [.. fates.Zip(times, (one, time) => time == one.Primary ? 1
                        : time == one.Competing ? 2
                        : 0)], hasSquare ? [z, Array.ConvertAll(z, value => value * value)] : [z], ["1", "2"], hasSquare ? ["z", "z2"] : ["z"]);

            var (result, fitted, _) = Fit(cohort, settings ?? Classes);
            var band = GroupCurves
                .Compute(fitted, cohort, [Population.Everybody], [horizon], Cores.One)[0]
                .At(CurveKind.DecontaminatedSurvival, 0, 0);
            var observed = new LifeTable(cohort, Population.Everybody.Rows(cohort)).KaplanMeier(0, horizon).Value;
            return (
                result.Best.Classes,
                Error: band.Value - truth,
                Holds: band.Low <= truth && truth <= band.High,
                Observed: observed - truth
            );
        });
        return
        [
            name,
            analysis,
            Share(runs, run => run.Classes > 1),
            Signed(runs.Average(run => run.Error)),
            Share(runs, run => run.Holds),
            Signed(runs.Average(run => run.Observed)),
        ];
    }
}
