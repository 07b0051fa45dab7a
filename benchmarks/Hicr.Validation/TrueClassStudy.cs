using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>Cohorts with two true classes: do shape terms explain them away?</summary>
internal static class TrueClassStudy
{
    public static Table RunSmallGrid() => Run(repeats: 100, SmallGrid);

    public static Table RunWithDefaults() => Run(repeats: 5, FitSettings.Standard);

    private static Table Run(int repeats, FitSettings settings)
    {
        (string Name, CohortDesign Design)[] designs =
        [
            ("Table 1, A", PaperDesigns.Find("table1-a")!),
            ("Table 1, B", PaperDesigns.Find("table1-b")!),
            ("Table 1, C", PaperDesigns.Find("table1-c")!),
            ("slopes ±0.6", OppositeSlopes(0.6, rows: 1200)),
            ("slopes ±0.6", OppositeSlopes(0.6, rows: 4000)),
            ("slopes ±1", OppositeSlopes(1, rows: 400)),
            ("slopes ±1", OppositeSlopes(1, rows: 1200)),
            ("a frail quarter", FrailQuarter(rows: 2000)),
        ];
        List<string[]> rows = [];
        foreach (var (name, design) in designs)
        {
            var results = Repeat(repeats, seed =>
                Fit(Draw(design, seed), settings with { Errors = ErrorMethod.None }).Result
            );
            var found = Array.FindAll(results, PlainGridHasClasses);
            var kept = found.Count(result => result.Best.Classes > 1);
            var supported = found.Count(result => result.Verdict!.Classes == ClassEvidence.Supported);
            rows.Add([name, $"{design.Rows}", $"{found.Length}", $"{kept}", $"{supported}"]);
        }

        return new Table(["cohort", "N", "classes without terms", "kept with terms", "supported"], rows);
    }

    /// <summary>Two equal classes, on whose primary risk the first covariate acts in opposite ways.</summary>
    private static CohortDesign OppositeSlopes(double slope, int rows) =>
        TwoRisks(
            rows,
            new ClassDesign(Weight: 0.5, Slopes(slope, 0.8)),
            new ClassDesign(Weight: 0.5, Slopes(-slope, 0))
        );

    /// <summary>A quarter of the people have e² times both hazards, and the same slopes as the rest.</summary>
    private static CohortDesign FrailQuarter(int rows) =>
        TwoRisks(
            rows,
            new ClassDesign(Weight: 0.75, Slopes(1.5, 1)),
            new ClassDesign(Weight: 0.25, Slopes(1.5, 1)) { Frailty = [2, 2] }
        );

    private static CohortDesign TwoRisks(int rows, params ClassDesign[] classes) =>
        new([new RiskDesign(Rate: 0.05), new RiskDesign(Rate: 0.08)], classes, rows, EndOfTrial: 30);

    /// <summary>
    /// β as [risk][covariate], from the first covariate's. A second bears on the competing risk alone.
    /// </summary>
    private static double[][] Slopes(double primary, double competing)
    {
        double[] ofPrimary = [primary, 0];
        double[] ofCompeting = [competing, -0.3];
        return [ofPrimary, ofCompeting];
    }
}
