using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.Sensitivity;
using MathNet.Numerics.Distributions;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>
/// Cohorts without classes that break one assumption each. What is judged is the primary risk's decontaminated
/// survival.
/// </summary>
internal static class FailureStudy
{
    private const int Rows = 1200;
    private const int Repeats = 40;
    private const int TieRepeats = 100;
    private const double EndOfTrial = 30;

    /// <summary>The time at which survival is judged, unless follow-up ends sooner.</summary>
    private const double Horizon = 10;

    /// <summary>How often each person is drawn afresh to find the true survival.</summary>
    private const int DrawsForTruth = 100;

    private const int PrimaryRisk = 0;

    private static readonly FitSettings Plain = new()
    {
        Classes = [1, 2, 3],
        Knots = [1, 3],
        Baselines = [Baseline.Quantile],
        Restarts = 4,
    };
    private static readonly FitSettings WithFrailty = Plain with
    {
        Models = ["latent-class", "gaussian-frailty"],
        Restarts = 2,
    };

    public static Table Run()
    {
        const double FadeTime = LatentTimes.FadeTime;
        Scenario[] scenarios =
        [
            new("nothing broken", "plain", LatentTimes.Independent, Plain),
            new("continuous frailty", "plain", LatentTimes.SharedFrailty, Plain),
            new("continuous frailty", "with `gaussian-frailty`", LatentTimes.SharedFrailty, WithFrailty),
            new("curved effect", "plain", LatentTimes.CurvedEffect, Plain),
            new("curved effect", "with z² as a covariate", LatentTimes.CurvedEffect, Plain, HasSquare: true),
            new("fading effect", "plain", LatentTimes.FadingEffect, Plain),
            new("fading effect", $"follow-up cut at {FadeTime}", LatentTimes.FadingEffect, Plain, End: FadeTime),
            new("dependent risks", "plain", LatentTimes.Dependent, Plain),
            new("dependent risks", "with `gaussian-frailty`", LatentTimes.Dependent, WithFrailty),
        ];
        return new Table(
            ["cohort", "analysis", "classes found", "mean error", "band holds the truth", "Kaplan–Meier's error"],
            [.. scenarios.Select(Summarise)]
        );
    }

    /// <summary>The two designs with tied risks, judged by the curve at their true Kendall's τ.</summary>
    public static Table RunTies()
    {
        // A Gaussian copula has τ = (2/π)·asin(correlation). The frailty's τ is by simulation.
        Scenario[] scenarios =
        [
            new("continuous frailty", "plain", LatentTimes.SharedFrailty, Plain, Tau: 0.335),
            new("dependent risks", "plain", LatentTimes.Dependent, Plain, Tau: 0.49),
        ];
        List<string[]> rows = [];
        foreach (var scenario in scenarios)
        {
            var trials = Repeat(TieRepeats, seed => RunTrial(scenario, seed));
            var error = Signed(trials.Average(trial => trial.Error));
            rows.Add([scenario.Name, $"{scenario.Tau}", error, Share(trials, trial => trial.BandHoldsTruth)]);
        }
        return new Table(["cohort", "true τ", "mean error", "band holds the truth"], [.. rows]);
    }

    private static string[] Summarise(Scenario scenario)
    {
        var trials = Repeat(Repeats, seed => RunTrial(scenario, seed));
        return
        [
            scenario.Name,
            scenario.Analysis,
            Share(trials, trial => trial.Classes > 1),
            Signed(trials.Average(trial => trial.Error)),
            Share(trials, trial => trial.BandHoldsTruth),
            Signed(trials.Average(trial => trial.KaplanMeierError)),
        ];
    }

    private static Trial RunTrial(Scenario scenario, int seed)
    {
        var horizon = Math.Min(Horizon, scenario.End);
        var random = RandomStreams.Create(seed, "failures");
        double[] z = [.. Normal.Samples(random, mean: 0, stddev: 1).Take(Rows)];
        var people = Array.ConvertAll(z, value => scenario.Draw(random, value));
        var truth = z.Average(value => TrueSurvival(scenario, random, value, horizon));

        var cohort = Observe(scenario, people, z);
        var analysis = Fit(cohort, scenario.Settings);
        var curves = GroupCurves.Compute(analysis.Fitted, cohort, [Population.Everybody], [horizon], Cores.One)[0];
        var band = curves.At(CurveKind.DecontaminatedSurvival, PrimaryRisk, 0);
        if (scenario.Tau != 0)
        {
            var sensitivity = new GroupSensitivity(analysis.Fitted, cohort, Population.Everybody, curves);
            band = sensitivity.Curves([new FrankCopula(scenario.Tau)], Cores.One)[0][PrimaryRisk][0];
        }

        var kaplanMeier = new LifeTable(cohort, Population.Everybody.Rows(cohort)).KaplanMeier(PrimaryRisk, horizon);
        return new Trial(
            analysis.Result.Best.Classes,
            band.Value - truth,
            Holds(band, truth),
            kaplanMeier.Value - truth
        );
    }

    private static double TrueSurvival(Scenario scenario, Random random, double z, double horizon)
    {
        var survivors = Enumerable.Range(0, DrawsForTruth).Count(_ => scenario.Draw(random, z).Primary > horizon);
        return (double)survivors / DrawsForTruth;
    }

    /// <summary>What a study would see: each person's first event, or else the end of follow-up.</summary>
    private static Cohort Observe(Scenario scenario, LatentTimes[] people, double[] z)
    {
        var times = new double[people.Length];
        var outcomes = new int[people.Length];
        foreach (var (row, person) in people.Index())
        {
            times[row] = Math.Min(scenario.End, Math.Min(person.Primary, person.Competing));
            if (times[row] == person.Primary)
                outcomes[row] = 1;
            else if (times[row] == person.Competing)
                outcomes[row] = 2;
        }

        if (!scenario.HasSquare)
            return Cohort.FromRaw(times, outcomes, [z], ["1", "2"], ["z"]);
        var squares = Array.ConvertAll(z, value => value * value);
        return Cohort.FromRaw(times, outcomes, [z, squares], ["1", "2"], ["z", "z2"]);
    }

    /// <summary>A row of the table: how people are drawn, and how they are analysed.</summary>
    private sealed record Scenario(
        string Name,
        string Analysis,
        Func<Random, double, LatentTimes> Draw,
        FitSettings Settings,
        bool HasSquare = false,
        double End = EndOfTrial,
        double Tau = 0
    );

    /// <summary>What the analysis of one cohort found.</summary>
    private sealed record Trial(int Classes, double Error, bool BandHoldsTruth, double KaplanMeierError);
}
