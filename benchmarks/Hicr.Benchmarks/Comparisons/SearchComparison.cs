using System.Collections.Concurrent;
using System.Text.Json;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Input;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>How often a default fit finds each cell's best known optimum, over 20 seeds. Nothing is timed.</summary>
internal static class SearchComparison
{
    private const int Seeds = 20;
    private const int ReferenceStarts = 500;

    /// <summary>A fit whose Ψ is within this of the best known has found that optimum.</summary>
    private const double PsiTolerance = 0.02;

    private static readonly FitSettings Defaults = new() { Errors = ErrorMethod.None };

    public static void RunKnownCells(Bench _)
    {
        var expected = JsonElement.Parse(File.ReadAllText(Bench.Shared("data/expected.json")));
        foreach (var cohort in expected.EnumerateObject())
            Compare($"{cohort.Name}, L ≤ 3", SweepWithEverySeed(Read(cohort.Name)), BestKnownPsi(cohort.Value));
    }

    public static void RunFourClasses(Bench _)
    {
        string[] cohorts = ["mgus2", "flchain"];
        foreach (var cohort in cohorts)
        {
            var workspace = Read(cohort);
            Compare($"{cohort}, L = 4", SweepWithEverySeed(workspace), BestOfManyStarts(workspace));
        }
    }

    private static Workspace Read(string name)
    {
        var columns = new ReadOptions { Time = "time", Event = "event" };
        return new Workspace(DatasetReader.Read(Bench.Shared($"data/{name}.csv"), columns).Cohort);
    }

    /// <summary>The lowest Ψ on record for a cohort, by the name of the cell.</summary>
    private static Dictionary<string, double> BestKnownPsi(JsonElement cohort)
    {
        Dictionary<string, double> best = [];
        foreach (var cell in cohort.GetProperty("best_known_psi").EnumerateArray())
        {
            var baseline = cell.GetProperty("baseline");
            var classes = cell.GetProperty("classes");
            var knots = cell.GetProperty("knots");
            best.Add($"latent-class/{baseline}/L{classes}/K{knots}", cell.GetProperty("psi").GetDouble());
        }

        return best;
    }

    /// <summary>The lowest Ψ of many starts in each cell of four classes, by the name of the cell.</summary>
    private static Dictionary<string, double> BestOfManyStarts(Workspace workspace)
    {
        Dictionary<string, double> best = [];
        foreach (var cell in new SweepPlan(Defaults, 0).Cells.Where(cell => cell.Classes == 4))
        {
            var starts = InParallel(0, ReferenceStarts).Select(restart => new StartItem(cell, restart));
            best.Add($"{cell}", starts.Min(start => PsiFrom(start, workspace)));
        }

        return best;
    }

    private static double PsiFrom(StartItem start, Workspace workspace)
    {
        // Seed 0 is none of those under test.
        var settings = Defaults with { Seed = 0 };
        var result = start.Run(workspace, settings.ForItems(), CancellationToken.None);
        return ((Optimum)result.Finding).Fit.Psi;
    }

    /// <summary>The Ψ that each seed finds, by the name of the cell.</summary>
    private static ILookup<string, double> SweepWithEverySeed(Workspace workspace)
    {
        var fits = InParallel(1, Seeds).SelectMany(seed => Sweep(workspace, seed));
        return fits.ToLookup(fit => $"{fit.Cell}", fit => fit.Fit.Psi);
    }

    private static IEnumerable<CellFit> Sweep(Workspace workspace, int seed)
    {
        var settings = Defaults with { Seed = seed };
        var plan = new SweepPlan(settings, workspace.Cohort.Rows);
        return plan.Outcome(PlanRunner.Run(plan, workspace, settings.ForItems())).Grid;
    }

    /// <summary>Hands the numbers out one at a time, because the work for each is long and uneven.</summary>
    private static ParallelQuery<int> InParallel(int first, int count) =>
        Partitioner.Create(Enumerable.Range(first, count), EnumerablePartitionerOptions.NoBuffering).AsParallel();

    private static void Compare(string work, ILookup<string, double> found, Dictionary<string, double> bestKnown)
    {
        List<string> exceptions = [];
        foreach (var (cell, bestPsi) in bestKnown)
        {
            var hits = found[cell].Count(psi => psi < bestPsi + PsiTolerance);
            if (hits < Seeds)
                exceptions.Add($"; {cell} in {hits} (at worst {found[cell].Max() - bestPsi:0.00} above)");
        }

        var alwaysFound = bestKnown.Count - exceptions.Count;
        Bench.Report(work, $"{alwaysFound} of {bestKnown.Count} cells in all {Seeds} seeds{string.Concat(exceptions)}");
    }
}
