using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Validation;

/// <summary>How often the default search, which races its cells, finds what an exhaustive one does.</summary>
internal static class SearchStudy
{
    private const int Seeds = 20;
    private const int SimulatedCohorts = 100;
    private const int ExhaustiveStarts = 50;

    // The cells this close to the winner are the ones that a reader compares it with.
    private const double Near = 10;

    private static readonly string[] PublicCohorts =
    [
        "bmt",
        "pbc",
        "nickel",
        "mgus2",
        "flchain",
        "table1_a",
        "table1_b",
        "table1_c",
        "one_class_falling_hazard",
    ];

    public static Table RunPublic()
    {
        var cohorts = Array.ConvertAll(PublicCohorts, Study.ReadPublic);
        var references = Study.Repeat(cohorts.Length, number => Exhaustive(cohorts[number - 1]));
        var runs = cohorts.Zip(references, (cohort, best) => Study.Repeat(Seeds, seed => Compare(cohort, seed, best)));
        return Tabulate("cohort", [.. PublicCohorts.Zip(runs)]);
    }

    public static Table RunSimulated()
    {
        var runs = Study.Repeat(SimulatedCohorts, seed =>
        {
            var cohort = Study.Draw(VariedDesigns.Draw(seed), seed);
            return (Kind: VariedDesigns.KindOf(seed), Run: Compare(cohort, seed: 1, Exhaustive(cohort)));
        });
        var byKind = runs.GroupBy(run => run.Kind, run => run.Run).OrderBy(kind => kind.Key);
        return Tabulate("hidden", [.. byKind.Select(kind => (VariedDesigns.Describe(kind.Key), kind.ToArray()))]);
    }

    // Seed 0 is none of those under test.
    private static Dictionary<Cell, double> Exhaustive(Cohort cohort) =>
        Sweep(cohort, FitSettings.Standard with { Races = false, Restarts = ExhaustiveStarts, Seed = 0 });

    /// <summary>Ψ in each cell, with or without terms.</summary>
    private static Dictionary<Cell, double> Sweep(Cohort cohort, FitSettings settings)
    {
        settings = settings.WithBaselinesFor(cohort) with { Errors = ErrorMethod.None };
        var plan = SweepPlan.For(settings, cohort);
        var outcome = plan.Outcome(PlanRunner.Run(plan, new Workspace(cohort), settings.ForItems()));
        return outcome.Grid.Concat(outcome.Shaped).ToDictionary(fit => fit.Cell, fit => fit.Fit.Psi);
    }

    /// <summary>A cell that the default search did not fit at all, as with other terms, counts as missed.</summary>
    private static Run Compare(Cohort cohort, int seed, Dictionary<Cell, double> exhaustive)
    {
        var found = Sweep(cohort, FitSettings.Standard with { Seed = seed });
        var lowest = exhaustive.Values.Min();
        var near = exhaustive.Where(cell => cell.Value < lowest + Near).ToList();
        var reached = near.Count(cell =>
            found.GetValueOrDefault(cell.Key, double.PositiveInfinity) < cell.Value + Optima.SamePsi
        );
        return new Run(found.Values.Min() < lowest + Optima.SamePsi, near.Count, reached);
    }

    private static Table Tabulate(string heading, List<(string Name, Run[] Runs)> groups)
    {
        groups.Add(("all", [.. groups.SelectMany(group => group.Runs)]));
        return new Table(
            [heading, "runs", "reached the winner", "reached every near cell", "near cells reached"],
            groups.ConvertAll(group => Row(group.Name, group.Runs))
        );
    }

    private static string[] Row(string name, Run[] runs) =>
        [
            name,
            $"{runs.Length}",
            $"{runs.Count(run => run.HasWinner)}",
            $"{runs.Count(run => run.NearReached == run.NearCells)}",
            $"{runs.Sum(run => run.NearReached)} of {runs.Sum(run => run.NearCells)}",
        ];

    private sealed record Run(bool HasWinner, int NearCells, int NearReached);
}
