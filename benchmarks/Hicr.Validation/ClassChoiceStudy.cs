using Hicr.Engine.Analyses.Results;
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
        int[] sizes = [200, 800];
        double[] separations = [0.5, 1, 2];

        List<string[]> rows = [];
        foreach (var size in sizes)
        {
            foreach (var separation in separations)
            {
                var design = ThreeClasses(size, separation);
                var choices = Repeat(Cohorts, seed => Fit(Draw(design, seed), settings).Result.Best.Classes);
                var shares = settings.Classes.Select(classes => Share(choices, chosen => chosen == classes));
                rows.Add([$"{size}", $"{separation}", .. shares]);
            }
        }

        return new Table(["N", "ϱ", "L = 1", "L = 2", "L = 3 (true)", "L = 4"], rows);
    }

    /// <summary>How often more than one class is chosen for a cohort that has only one.</summary>
    public static Table RunInventedClasses()
    {
        string[][] rows =
        [
            MeasureInvention("constant", weibullShape: 1),
            MeasureInvention("rising (shape 2)", weibullShape: 2),
            MeasureInvention("falling (shape 0.6)", weibullShape: 0.6),
        ];
        return new Table(["hazards", "both baselines", "`even` alone", "`quantile` alone"], rows);
    }

    private static string[] MeasureInvention(string name, double weibullShape)
    {
        RiskDesign[] risks = [new(Rate: 0.05, weibullShape), new(Rate: 0.03, weibullShape)];
        double[] firstRiskSlopes = [0.5];
        double[] secondRiskSlopes = [-0.3];
        var onlyClass = new ClassDesign(Weight: 1, Beta: [firstRiskSlopes, secondRiskSlopes]);
        var design = new CohortDesign(risks, [onlyClass], Rows: 300, EndOfTrial: 30);

        var settings = new FitSettings { Errors = ErrorMethod.None };
        var grids = Repeat(Cohorts, seed => Fit(Draw(design, seed), settings).Result.Grid);
        return
        [
            name,
            Share(grids, ChoosesSeveralClasses),
            Share(grids, grid => ChoosesSeveralClasses(grid.Where(row => row.Baseline == Baseline.Even))),
            Share(grids, grid => ChoosesSeveralClasses(grid.Where(row => row.Baseline == Baseline.Quantile))),
        ];
    }

    private static bool ChoosesSeveralClasses(IEnumerable<GridRow> grid) => grid.MinBy(row => row.Psi)!.Classes > 1;
}
