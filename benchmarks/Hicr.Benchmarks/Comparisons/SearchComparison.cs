using System.Collections.Concurrent;
using System.Text.Json;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Input;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>How often a fit with default settings finds each cell's best known optimum, over 20 seeds. Nothing here is timed.</summary>
internal static class SearchComparison
{
    private const int Seeds = 20,
        ReferenceStarts = 500;
    private static readonly FitSettings Defaults = new() { Errors = ErrorMethod.None };

    public static void RunKnownCells(Bench _)
    {
        foreach (
            var cohort in JsonElement.Parse(File.ReadAllText(Bench.Shared("data/expected.json"))).EnumerateObject()
        )
        {
            var known = cohort
                .Value.GetProperty("best_known_psi")
                .EnumerateArray()
                .ToDictionary(
                    cell =>
                        $"latent-class/{cell.GetProperty("baseline")}/L{cell.GetProperty("classes")}/K{cell.GetProperty("knots")}",
                    cell => cell.GetProperty("psi").GetDouble()
                );
            Compare($"{cohort.Name}, L ≤ 3", Sweep(Read(cohort.Name)), known);
        }
    }

    public static void RunFourClasses(Bench _)
    {
        foreach (var cohort in (string[])["mgus2", "flchain"])
        {
            var workspace = Read(cohort);
            Compare($"{cohort}, L = 4", Sweep(workspace), BestOfManyStarts(workspace));
        }
    }

    private static Workspace Read(string name) =>
        new(
            DatasetReader
                .Read(Bench.Shared($"data/{name}.csv"), new ReadOptions { Time = "time", Event = "event" })
                .Cohort
        );

    // Seed 0 is none of those under test.
    private static Dictionary<string, double> BestOfManyStarts(Workspace workspace) =>
        new SweepPlan(Defaults, 0)
            .Cells.Where(cell => cell.Classes == 4)
            .ToDictionary(
                cell => $"{cell}",
                cell => Each(0, ReferenceStarts).Min(restart => PsiFrom(new StartItem(cell, restart), workspace))
            );

    private static double PsiFrom(StartItem start, Workspace workspace)
    {
        var result = start.Run(workspace, (Defaults with { Seed = 0 }).ForItems(), CancellationToken.None);
        return ((Optimum)result.Finding).Fit.Psi;
    }

    private static ILookup<string, double> Sweep(Workspace workspace) =>
        Each(1, Seeds)
            .SelectMany(seed =>
            {
                var settings = Defaults with { Seed = seed };
                var plan = new SweepPlan(settings, workspace.Cohort.Rows);
                return plan.Outcome(PlanRunner.Run(plan, workspace, settings.ForItems())).Grid;
            })
            .ToLookup(fit => $"{fit.Cell}", fit => fit.Fit.Psi);

    private static ParallelQuery<int> Each(int first, int count) =>
        Partitioner.Create(Enumerable.Range(first, count), EnumerablePartitionerOptions.NoBuffering).AsParallel();

    private static void Compare(string work, ILookup<string, double> found, Dictionary<string, double> known)
    {
        var cells = known
            .Select(best =>
                (
                    best.Key,
                    Hits: found[best.Key].Count(psi => psi < best.Value + 0.02),
                    Excess: found[best.Key].Max() - best.Value
                )
            )
            .ToList();
        var misses = cells
            .Where(cell => cell.Hits < Seeds)
            .Select(cell => $"; {cell.Key} in {cell.Hits} (at worst {cell.Excess:0.00} above)");
        Bench.Report(
            work,
            $"{cells.Count(cell => cell.Hits == Seeds)} of {cells.Count} cells in all {Seeds} seeds{string.Concat(misses)}",
            "19 of 20 seeds in each cell",
            cells.All(cell => cell.Hits >= 19)
        );
    }
}
