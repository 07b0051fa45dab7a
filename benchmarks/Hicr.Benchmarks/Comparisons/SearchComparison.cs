using System.Text.Json;
using Hicr.Engine.BaseHazards;
using Hicr.Engine.Planning;
using Hicr.Files.Input;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>How often the default search finds each cell's best known optimum, over 20 seeds. Nothing here is timed.</summary>
internal static class SearchComparison
{
    private const int Seeds = 20;
    private static readonly FitSettings Grid = new() { Classes = [1, 2, 3], Knots = [2, 4], Errors = ErrorMethod.None };

    public static void RunKnownCells(Bench _)
    {
        foreach (var cohort in JsonElement.Parse(File.ReadAllText(Bench.Shared("data/expected.json"))).EnumerateObject())
        {
            var known = cohort.Value.GetProperty("best_known_psi").EnumerateArray().ToDictionary(
                cell => $"latent-class/{cell.GetProperty("baseline")}/L{cell.GetProperty("classes")}/K{cell.GetProperty("knots")}",
                cell => cell.GetProperty("psi").GetDouble());
            Compare($"{cohort.Name}, L ≤ 3", Read(cohort.Name), Grid, known);
        }
    }

    public static void RunFourClasses(Bench _)
    {
        foreach (var name in (string[])["mgus2", "flchain"])
        {
            var (workspace, settings) = (Read(name), Grid with { Classes = [1, 2, 3, 4] });
            settings = name == "mgus2" ? settings : settings with { Knots = [4], Baselines = [Baseline.Quantile] };
            var known = new SweepPlan(settings, 0).Cells.Where(cell => cell.Classes == 4).ToDictionary(cell => $"{cell}", cell =>
                ParallelEnumerable.Range(0, 500).Min(restart => workspace.Run(new StartItem(cell, restart), (settings with { Seed = 0 }).ForItems(), default).Fit!.Psi));
            Compare($"{name}, L = 4 against 500 starts", workspace, settings, known);
        }
    }

    private static Workspace Read(string name) =>
        new(DatasetReader.Read(Bench.Shared($"data/{name}.csv"), new ReadOptions { Time = "time", Event = "event" }).Cohort);

    private static void Compare(string work, Workspace workspace, FitSettings settings, Dictionary<string, double> known)
    {
        var fits = ParallelEnumerable.Range(1, Seeds).SelectMany(seed =>
        {
            var plan = new SweepPlan(settings with { Seed = seed }, workspace.Cohort.Rows);
            return plan.Outcome(PlanRunner.Run(plan, workspace, (settings with { Seed = seed }).ForItems())).Grid;
        }).ToLookup(fit => $"{fit.Cell}", fit => fit.Fit.Psi);
        var cells = known.Select(best => (best.Key, Hits: fits[best.Key].Count(psi => psi < best.Value + 0.02), Excess: fits[best.Key].Max() - best.Value)).ToList();
        var misses = cells.Where(cell => cell.Hits < Seeds).Select(cell => $"; {cell.Key} in {cell.Hits} (at worst {cell.Excess:0.00} above)");
        Bench.Report(
            work, $"{cells.Count(cell => cell.Hits == Seeds)} of {cells.Count} cells in all {Seeds} seeds{string.Concat(misses)}", "19 of 20 seeds in each cell",
            cells.All(cell => cell.Hits >= 19));
    }
}
