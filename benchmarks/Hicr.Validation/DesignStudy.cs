using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Files.Input;
using Hicr.Files.Output;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>
/// Whether classes are invented, and intervals hold the truth, in each design of study. Every cohort is written as a
/// table and read back.
/// </summary>
internal static class DesignStudy
{
    private const double Time = 10;
    private const int PopulationSize = 1_000_000;

    private static readonly ClassDesign[] OneClass =
    [
        new(
            Weight: 1,
            Beta:
            [
                [0.7, 0.3, 0],
                [0.4, -0.3, 0],
            ]
        ),
    ];

    public static Table RunCaseCohort()
    {
        var twoClasses = StudyDesigns.All["case-cohort"];
        var oneClass = twoClasses with { Classes = OneClass };
        RiskDesign[] bothRare = [new(Rate: 0.001), new(Rate: 0.002)];
        return Run(
            Cohorts,
            ("one class, 10% sampled", oneClass),
            ("one class, 5% sampled, both risks rare", oneClass with { Risks = bothRare, Subcohort = 0.05 }),
            ("two classes, 10% sampled", twoClasses)
        );
    }

    /// <summary>
    /// One class with a falling hazard, which takes several knots, in ever more strata that do not differ.
    /// </summary>
    public static Table RunManyStrata()
    {
        RiskDesign[] falling = [new(Rate: 0.05, Shape: 0.6), new(Rate: 0.05)];
        var settings = FitSettings.Standard with
        {
            Classes = [1, 2],
            Baselines = [Baseline.Quantile],
            Restarts = 3,
            Errors = ErrorMethod.None,
        };
        List<string[]> rows = [];
        foreach (var strata in new[] { 3, 10, 40 })
        {
            var design = new CohortDesign(falling, OneClass, Rows: 2000, EndOfTrial: 20)
            {
                Strata = Vectors.Filled(strata, 1),
            };
            var verdicts = Repeat(Cohorts / 5, seed =>
            {
                var cohort = Draw(design, seed);
                return (
                    Every: IsSupported(cohort, settings),
                    Raised: IsSupported(cohort, StratumKnots.Apply(settings, cohort))
                );
            });
            rows.Add([
                $"{strata}",
                Share(verdicts, verdict => verdict.Every),
                Share(verdicts, verdict => verdict.Raised),
            ]);
        }

        return new Table(["strata", "supported, from K = 1", "supported, by default"], rows);

        static bool IsSupported(Cohort cohort, FitSettings settings) =>
            Fit(cohort, settings).Result.Verdict!.Classes == ClassEvidence.Supported;
    }

    public static Table RunOthers()
    {
        List<(string, CohortDesign)> designs = [];
        foreach (var name in new[] { "intervals", "strata", "imputations" })
        {
            designs.Add(($"{name}, one class", StudyDesigns.All[name] with { Classes = OneClass }));
            designs.Add(($"{name}, two classes", StudyDesigns.All[name]));
        }

        var registry = StudyDesigns.All["frequency"] with
        {
            Classes = OneClass,
            Risks = [new(Rate: 0.02), new(Rate: 0.04)],
        };
        designs.Add(("frequency, one class", registry));
        designs.Add(("frequency, one class, times in 20 steps", registry with { RoundTo = 1 }));
        return Run(Cohorts / 2, [.. designs]);
    }

    private static Table Run(int cohorts, params (string Name, CohortDesign Design)[] designs)
    {
        List<string[]> rows = [];
        foreach (var (name, design) in designs)
        {
            // A weighted sample's band is for the population, and any other for the cohort's own people.
            var population = design with { Subcohort = null, Rows = PopulationSize };
            double? ofPopulation = design.Subcohort is null ? null : TrueSurvival(population, seed: 0);
            var trials = Repeat(cohorts, seed => RunTrial(design, seed, ofPopulation ?? TrueSurvival(design, seed)));
            rows.Add([
                name,
                Share(trials, trial => trial.Classes > design.Classes.Length),
                Share(trials, trial => trial.IsSupported),
                Share([.. trials.SelectMany(trial => trial.RatiosHold)], holds => holds),
                Share(trials, trial => trial.BandHolds),
            ]);
        }

        return new Table(["study", "too many classes", "supported", "hazard ratios held", "band held"], rows);
    }

    private static Trial RunTrial(CohortDesign design, int seed, double trueSurvival)
    {
        var dataset = Read(design, seed);
        var cohort = WeightScale.Apply(dataset.Cohort, dataset.Summary).Cohort;
        var (result, fitted, _) = Fit(cohort, SmallGrid);
        var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], [Time], Cores.One)[0];

        // With another number of classes than the design's, the parameters have no true values.
        var estimates =
            result.Best.Classes == design.Classes.Length ? SlopesByClass(result.Best).SelectMany(own => own) : [];
        var trueRatios = design.Classes.SelectMany(own => own.Beta).SelectMany(slopes => slopes).Select(Math.Exp);
        return new Trial(
            result.Best.Classes,
            result.Verdict!.Classes == ClassEvidence.Supported,
            [.. estimates.Zip(trueRatios, (estimate, truth) => estimate.Low <= truth && truth <= estimate.High)],
            Holds(curves.At(CurveKind.DecontaminatedSurvival, risk: 0, time: 0), trueSurvival)
        );
    }

    private static Dataset Read(CohortDesign design, int seed)
    {
        var options = new ReadOptions
        {
            Time = "time",
            Event = "event",
            Id = design.Visits is null ? null : "id",
            Entry = design.Visits is null ? null : "entry",
            Strata = design.Strata is null ? null : "stratum",
            Frequency = design.RoundTo is null ? null : "frequency",
            Weights = design.Subcohort is null ? null : "weight",
            Imputation = design.Imputations is null ? null : ".imp",
        };
        var path = Path.GetTempFileName();
        try
        {
            using (var file = File.Create(path))
                new SimulatedTable(design, seed, withClass: false).Write(file, CancellationToken.None);
            return DatasetReader.Read(path, options);
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>
    /// The people's mean survival of the first risk alone, whose base hazard is constant, at their values at entry.
    /// </summary>
    private static double TrueSurvival(CohortDesign design, int seed) =>
        Simulator
            .Draw(design, seed)
            .Average(person =>
            {
                var cumulativeHazard = design.Risks[0].Rate * Time * (design.Strata?[person.Stratum] ?? 1);
                return design.Classes.Sum(own =>
                    own.Weight * Math.Exp(-cumulativeHazard * Math.Exp(Vectors.Dot(own.Beta[0], person.Covariates)))
                );
            });

    /// <summary>What the analysis of one cohort found.</summary>
    private sealed record Trial(int Classes, bool IsSupported, bool[] RatiosHold, bool BandHolds);
}
