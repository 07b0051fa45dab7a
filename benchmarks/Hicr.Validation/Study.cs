using System.Collections.Concurrent;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Figures;
using Hicr.Files.Input;
using Hicr.Files.Output;

namespace Hicr.Validation;

/// <summary>What the studies share. Cohorts have the seeds 1, 2, 3 and so on, and none is left out.</summary>
internal static class Study
{
    public const int Cohorts = 200;

    /// <summary>--classes 1-3 --knots 2,4 --baseline quantile --restarts 5, with shape terms as by default.</summary>
    public static FitSettings SmallGrid { get; } =
        new()
        {
            Classes = [1, 2, 3],
            Knots = [2, 4],
            Baselines = [Baseline.Quantile],
            Restarts = 5,
            Shapes = ShapeList.Auto,
        };

    public static bool PlainGridHasClasses(AnalysisResult result) => result.Grid.MinBy(row => row.Psi)!.Classes > 1;

    /// <summary>Measures once with each seed, in parallel.</summary>
    public static T[] Repeat<T>(int cohorts, Func<int, T> measure)
    {
        // Cohorts differ much in how long they take, so threads take them one at a time.
        var seeds = Partitioner.Create(Enumerable.Range(1, cohorts), EnumerablePartitionerOptions.NoBuffering);
        return [.. seeds.AsParallel().AsOrdered().Select(measure)];
    }

    /// <summary>The paper's three classes, whose slopes lie further apart the larger the separation ϱ.</summary>
    public static CohortDesign ThreeClasses(int rows, double separation) =>
        PaperDesigns.Find(PaperDesigns.ThreeClassesName, separation)! with
        {
            Rows = rows,
        };

    public static Cohort Draw(CohortDesign design, int seed) =>
        Simulator.ToCohort(design, [.. Simulator.Draw(design, seed)]);

    /// <summary>A cohort of the folder that HICR_SHARED names.</summary>
    public static Cohort ReadPublic(string name)
    {
        var folder = Environment.GetEnvironmentVariable("HICR_SHARED") ?? Path.Combine("..", "shared");
        var columns = new ReadOptions
        {
            Time = "time",
            Event = "event",
            Entry = name == "nickel" ? "entry" : null,
        };
        return DatasetReader.Read(Path.Combine(folder, "data", $"{name}.csv"), columns).Cohort;
    }

    public static Analysis Fit(Cohort cohort, FitSettings settings, int threads = 1)
    {
        var plan = SweepPlan.For(settings, cohort);
        var results = PlanRunner.Run(plan, new Workspace(cohort), settings.ForItems(), threads);
        return ResultBuilder.Build(cohort, DataSummary.Describe(cohort), settings, plan.Outcome(results));
    }

    /// <summary>
    /// The slopes of each class. A fit numbers its classes arbitrarily, so they are put in the order of the paper's
    /// designs, in which the class with the largest first slope comes first.
    /// </summary>
    public static IEnumerable<Coefficient[]> SlopesByClass(BestModel best)
    {
        var slopes = best.Coefficients.Where(coefficient => coefficient.Term != Covariate.Frailty);
        var classes = slopes.GroupBy(slope => slope.Class).Select(classSlopes => classSlopes.ToArray());
        return classes.OrderByDescending(classSlopes => classSlopes[0].Beta);
    }

    public static bool Holds(Estimate band, double truth) => band.Low <= truth && truth <= band.High;

    public static void Save(Figure figure) => OutputFolder.Write("docs", [FigureFile.Render(figure)]);

    // Adding 0 turns a negative zero into a plain one.
    public static string Signed(double error) => $"{Math.Round(error, 3) + 0:+0.000;−0.000;0.000}";

    /// <summary>The percentage of cases in which something holds.</summary>
    public static string Share<T>(IReadOnlyCollection<T> cases, Func<T, bool> holds) =>
        $"{100.0 * cases.Count(holds) / cases.Count:0.0}%";

    /// <summary>A person's covariates as they were drawn.</summary>
    public static double[] RawCovariates(Cohort cohort, int row) =>
        [.. cohort.Covariates.Select((covariate, j) => covariate.Mean + covariate.Sd * cohort.Z[j][row])];
}
