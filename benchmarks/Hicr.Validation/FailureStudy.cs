using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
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

    /// <summary>The time at which survival is judged.</summary>
    private const double Horizon = 10;

    /// <summary>How often each person is drawn afresh to find the true survival.</summary>
    private const int DrawsForTruth = 100;

    private const int PrimaryRisk = 0;

    private static readonly FitSettings ClassesAlone = new()
    {
        Classes = [1, 2, 3],
        Knots = [1, 3],
        Baselines = [Baseline.Quantile],
        Restarts = 4,
        Shapes = ShapeList.Auto,
    };
    private static readonly FitSettings WithFrailty = ClassesAlone with
    {
        Models = ["latent-class", "gaussian-frailty"],
        Restarts = 2,
    };

    public static Table Run()
    {
        Scenario[] scenarios =
        [
            new("nothing broken", "`latent-class`", LatentTimes.Independent, ClassesAlone),
            new("continuous frailty", "`latent-class`", LatentTimes.SharedFrailty, ClassesAlone),
            new("continuous frailty", "with `gaussian-frailty`", LatentTimes.SharedFrailty, WithFrailty),
            new("dependent risks", "`latent-class`", LatentTimes.Dependent, ClassesAlone),
            new("dependent risks", "with `gaussian-frailty`", LatentTimes.Dependent, WithFrailty),
        ];
        return new Table(
            ["cohort", "analysis", "classes supported", "mean error", "band holds the truth", "Kaplan–Meier's error"],
            [.. scenarios.Select(Summarise)]
        );
    }

    /// <summary>The two designs with tied risks, judged by the curve at their true Kendall's τ.</summary>
    public static Table RunTies()
    {
        // A Gaussian copula has τ = (2/π)·asin(correlation). The frailty's τ is by simulation.
        Scenario[] scenarios =
        [
            new("continuous frailty", "`latent-class`", LatentTimes.SharedFrailty, ClassesAlone, Tau: 0.335),
            new("dependent risks", "`latent-class`", LatentTimes.Dependent, ClassesAlone, Tau: 0.49),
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
            Share(trials, trial => trial.Verdict == ClassEvidence.Supported),
            Signed(trials.Average(trial => trial.Error)),
            Share(trials, trial => trial.BandHoldsTruth),
            Signed(trials.Average(trial => trial.KaplanMeierError)),
        ];
    }

    private static Trial RunTrial(Scenario scenario, int seed)
    {
        var random = RandomStreams.Create(seed, "failures");
        double[] z = [.. Normal.Samples(random, mean: 0, stddev: 1).Take(Rows)];
        var people = Array.ConvertAll(z, value => scenario.Draw(random, value));
        var truth = z.Average(value => TrueSurvival(scenario, random, value));

        var cohort = Observe(people, z);
        var analysis = Fit(cohort, scenario.Settings);
        var curves = GroupCurves.Compute(analysis.Fitted, cohort, [Population.Everybody], [Horizon], Cores.One)[0];
        var band = curves.At(CurveKind.DecontaminatedSurvival, PrimaryRisk, 0);
        if (scenario.Tau != 0)
        {
            var sensitivity = new GroupSensitivity(analysis.Fitted, cohort, Population.Everybody, curves);
            band = sensitivity.Curves([new FrankCopula(scenario.Tau)], Cores.One)[0][PrimaryRisk][0];
        }

        var kaplanMeier = new LifeTable(cohort, Population.Everybody.Rows(cohort)).KaplanMeier(PrimaryRisk, Horizon);
        return new Trial(
            analysis.Result.Verdict!.Classes,
            band.Value - truth,
            Holds(band, truth),
            kaplanMeier.Value - truth
        );
    }

    private static double TrueSurvival(Scenario scenario, Random random, double z)
    {
        var survivors = Enumerable.Range(0, DrawsForTruth).Count(_ => scenario.Draw(random, z).Primary > Horizon);
        return (double)survivors / DrawsForTruth;
    }

    /// <summary>What a study would see: each person's first event, or else the end of follow-up.</summary>
    private static Cohort Observe(LatentTimes[] people, double[] z)
    {
        var times = new double[people.Length];
        var outcomes = new int[people.Length];
        foreach (var (row, person) in people.Index())
        {
            times[row] = Math.Min(EndOfTrial, Math.Min(person.Primary, person.Competing));
            if (times[row] == person.Primary)
                outcomes[row] = 1;
            else if (times[row] == person.Competing)
                outcomes[row] = 2;
        }

        return Cohort.FromRaw(times, outcomes, [z], ["1", "2"], ["z"]);
    }

    /// <summary>A row of the table: how people are drawn, and how they are analysed.</summary>
    private sealed record Scenario(
        string Name,
        string Analysis,
        Func<Random, double, LatentTimes> Draw,
        FitSettings Settings,
        double Tau = 0
    );

    /// <summary>What the analysis of one cohort found.</summary>
    private sealed record Trial(ClassEvidence Verdict, double Error, bool BandHoldsTruth, double KaplanMeierError);
}
