using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>How often Ψ picks the number of classes that a cohort was drawn with.</summary>
internal static class ClassChoiceStudy
{
    public static Table RunTrueClasses()
    {
        var settings = new FitSettings
        {
            Knots = [1],
            Baselines = [Baseline.Even],
            Restarts = 4,
            Errors = ErrorMethod.None,
        };
        return new(
            ["N", "ϱ", "L = 1", "L = 2", "L = 3 (true)", "L = 4"],
            [
                .. from rows in (int[])[200, 800]
                from separation in (double[])[0.5, 1, 2]
                let design = PaperDesigns.Find(PaperDesigns.ThreeClassesName, separation)! with
                {
                    Rows = rows,
                }
                let chosen = Repeat(Cohorts, seed => Fit(Draw(design, seed), settings).Result.Best.Classes)
                select (string[])
                    [
                        $"{rows}",
                        $"{separation}",
                        .. settings.Classes.Select(classes => Share(chosen, one => one == classes)),
                    ],
            ]
        );
    }

    public static Table RunInventedClasses() =>
        new(
            ["hazards", "defaults", "`even` alone", "`quantile` alone"],
            [
                .. from hazard in ((string Name, double Shape)[])
                    [("constant", 1), ("rising (shape 2)", 2), ("falling (shape 0.6)", 0.6)]
                let design = new CohortDesign(
                    [new(0.05, hazard.Shape), new(0.03, hazard.Shape)],
                    [
                        new(
                            1,
                            [
                                [0.5],
                                [-0.3],
                            ]
                        ),
                    ],
                    Rows: 300,
                    EndOfTrial: 30
                )
                let grids = Repeat(Cohorts, seed =>
                    Fit(Draw(design, seed), new() { Errors = ErrorMethod.None }).Result.Grid
                )
                select (string[])
                    [
                        hazard.Name,
                        .. ((Baseline?[])[null, Baseline.Even, Baseline.Quantile]).Select(baseline =>
                            Share(grids, grid =>
                                grid.Where(row => row.Baseline == (baseline ?? row.Baseline))
                                    .MinBy(row => row.Psi)!
                                    .Classes > 1
                            )
                        ),
                    ],
            ]
        );
}
