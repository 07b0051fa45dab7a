using Hicr.Engine;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>How often the bootstrap's test confirms a third class in cohorts that have two.</summary>
internal static class ClassTestStudy
{
    private const int Repeats = 100;
    private const int Rows = 300;

    // The grid has no two classes, so that its winner always has a class too many.
    private static readonly FitSettings ThreeClassGrid = new()
    {
        Classes = [3],
        Knots = [0, 1],
        Errors = ErrorMethod.None,
        Shapes = ShapeList.Auto,
    };

    private static readonly CohortDesign TwoClasses = new(
        Risks: [new(Rate: 0.05), new(Rate: 0.1)],
        Classes:
        [
            new(
                Weight: 0.5,
                [
                    [2],
                    [3],
                ]
            ),
            new(
                Weight: 0.5,
                [
                    [-2],
                    [0],
                ]
            ),
        ],
        Rows,
        EndOfTrial: 50
    );

    public static Table Run()
    {
        var pValues = Repeat(Repeats, PValue);
        double[] levels = [0.05, 0.1, 0.25];
        return new Table(
            ["level", "a third class is confirmed"],
            [.. levels.Select(level => (string[])[$"{100 * level:0}%", Share(pValues, p => p <= level)])]
        );
    }

    private static double PValue(int seed)
    {
        var cohort = Draw(TwoClasses, seed);
        var settings = ThreeClassGrid with { Seed = seed };
        var result = Fit(cohort, settings).Result;
        var best = result.Best;
        var plan = new BootstrapPlan(
            settings,
            Rows,
            StoredModel.WinningCell(result),
            best.Point,
            BootstrapPlan.LeastResamples
        );
        var outcome = plan.Outcome(PlanRunner.Run(plan, new Workspace(cohort), settings.ForItems()));
        return BootstrapResult.Summarise(result, digest: "", cohort, outcome, Cores.One).ClassTest!.P!.Value;
    }
}
