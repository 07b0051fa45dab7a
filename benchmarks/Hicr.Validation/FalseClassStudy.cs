using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Curves;
using static Hicr.Validation.OneClassDesign;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>Cohorts with one class, most of which have something that a mixture could pass off as classes.</summary>
internal static class FalseClassStudy
{
    private const int SmallCohort = 1200;
    private const int LargeCohort = 10_000;

    private static readonly OneClassDesign Plain = new("nothing amiss", (x, _) => 0.7 * x[0] + 0.3 * x[2]);

    private static readonly OneClassDesign[] Designs =
    [
        Plain,
        new("curved", (x, _) => 0.7 * x[0] + 0.5 * (x[0] * x[0] - 1)),
        new("threshold", (x, _) => x[0] > 0.5 ? 1.2 : -0.3),
        new("log of a skewed covariate", (x, _) => 0.9 * Math.Log(x[0]))
        {
            DrawCovariates = random => [Math.Exp(Gaussian(random)), Gaussian(random), Coin(random)],
            Competing = (x, _) => 0.4 * Math.Log(x[0]) - 0.3 * x[1],
        },
        new("interaction", (x, _) => 0.7 * x[0] + 0.6 * x[0] * x[1]),
        new("stopping", (x, t) => t < 4 ? 1.2 * x[0] : 0),
        new("fading", (x, t) => 1.5 * Math.Exp(-t / 4) * x[0]),
        Plain with
        {
            Name = "5% of events at 0",
            ShareAtZero = 0.05,
        },
        Plain with
        {
            Name = "30% of events at 0",
            ShareAtZero = 0.3,
        },
        new("curved, and fading in the other risk", (x, _) => 0.7 * x[0] + 0.4 * (x[0] * x[0] - 1))
        {
            Competing = (x, t) => 0.4 * x[0] - Math.Exp(-t / 5) * x[1],
        },
        new("binary covariates only", (x, t) => x[0] * x[1] + 1.5 * Math.Exp(-t / 4) * x[2] - 0.5)
        {
            DrawCovariates = random => [Coin(random), Coin(random), Coin(random)],
        },
        new("reversing", (x, t) => 0.9 * Math.Cos(Math.Min(t, 12) / 4) * x[0]),
        new("V-shaped, on a falling hazard", (x, t) => Math.Abs(x[0]) - 0.4 * Math.Log(t)),
    ];

    public static Table RunSmall() => Run(SmallCohort, repeats: 100, SmallGrid);

    public static Table RunLarge() => Run(LargeCohort, repeats: 10, SmallGrid);

    public static Table RunSmallWithDefaults() => Run(SmallCohort, repeats: 5, FitSettings.Standard);

    public static Table RunLargeWithDefaults() => Run(LargeCohort, repeats: 2, FitSettings.Standard);

    private static Table Run(int rows, int repeats, FitSettings settings)
    {
        // All designs are run together, so that no core waits for the end of a short row.
        var trials = Repeat(Designs.Length * repeats, number =>
        {
            var (design, repeat) = Math.DivRem(number - 1, repeats);
            return RunTrial(Designs[design], rows, seed: repeat + 1, settings);
        });
        return new Table(
            ["cohort", "classes without terms", "supported", "unsettled", "has a term", "band holds the truth"],
            [.. Designs.Zip(trials.Chunk(repeats), Summarise)]
        );
    }

    private static string[] Summarise(OneClassDesign design, Trial[] trials) =>
        [
            design.Name,
            $"{trials.Count(trial => trial.PlainHasClasses)}",
            $"{trials.Count(trial => trial.Verdict == ClassEvidence.Supported)}",
            $"{trials.Count(trial => trial.Verdict == ClassEvidence.Unsettled)}",
            $"{trials.Count(trial => trial.HasTerm)}",
            // Rounded times are in another unit, and have no horizon.
            design.ShareAtZero > 0
                ? "–"
                : $"{trials.Count(trial => trial.BandHoldsTruth)}",
        ];

    private static Trial RunTrial(OneClassDesign design, int rows, int seed, FitSettings settings)
    {
        var (cohort, truth) = design.Draw(rows, seed);
        var (result, fitted, _) = Fit(cohort, settings);
        var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], [JudgedTime], Cores.One)[0];
        var band = curves.At(CurveKind.DecontaminatedSurvival, risk: 0, time: 0);
        return new Trial(
            PlainGridHasClasses(result),
            result.Verdict!.Classes,
            result.Best.Terms.Count > 0,
            Holds(band, truth)
        );
    }

    /// <summary>What the analysis of one cohort found.</summary>
    private sealed record Trial(bool PlainHasClasses, ClassEvidence Verdict, bool HasTerm, bool BandHoldsTruth);
}
