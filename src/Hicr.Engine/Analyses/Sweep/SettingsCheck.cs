using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>Refuses settings that cannot be carried out, before any work is done.</summary>
internal static class SettingsCheck
{
    public const int MaxClasses = 20,
        MaxKnots = 50,
        MaxRestarts = 10_000,
        MaxStarts = 1_000_000,
        MaxParameters = 5_000;

    public static void Validate(FitSettings settings)
    {
        Require(
            settings.Models.Count > 0 && settings.Baselines.Count > 0,
            "--model and --baseline each need at least one value."
        );
        Require(
            settings.Classes.Count > 0 && settings.Classes.All(classes => classes is >= 1 and <= MaxClasses),
            $"--classes takes numbers from 1 to {MaxClasses}."
        );
        Require(
            settings.Knots.Count > 0 && settings.Knots.All(knots => knots is >= 0 and <= MaxKnots),
            $"--knots takes numbers from 0 to {MaxKnots}."
        );
        Require(settings.Restarts is >= 1 and <= MaxRestarts, $"--restarts takes a number from 1 to {MaxRestarts}.");
        Require(
            IsSet(settings.Models) && IsSet(settings.Baselines) && IsSet(settings.Classes) && IsSet(settings.Knots),
            "The grid names a value twice."
        );
        var starts = (long)new SweepPlan(settings, 0).Cells.Count * settings.Restarts;
        Require(
            starts <= MaxStarts,
            $"The grid asks for {starts} random starts, and the limit is {MaxStarts}. Use fewer --classes, --knots or --restarts."
        );
    }

    public static void Validate(FitSettings settings, Cohort cohort)
    {
        Validate(settings);
        var workspace = new Workspace(cohort);
        Model[] largest =
        [
            .. settings.Models.Select(name => ModelAt(name, settings.Classes.Max(), settings.Knots.Max())),
        ];
        Require(
            largest.Max(model => model.Layout.Size) <= MaxParameters,
            $"The largest model in the grid has {largest.Max(model => model.Layout.Size)} parameters, and the limit is {MaxParameters}. Use fewer classes, covariates or risks."
        );
        var fewest = settings.Models.Min(name =>
            ModelAt(name, settings.Classes.Min(), settings.Knots.Min()).Layout.Size
        );
        Require(
            fewest <= cohort.Events.Sum(),
            $"There are more parameters than events: the smallest model in the grid has {fewest} parameters, and the cohort has {cohort.Events.Sum()} events. "
                + "Use fewer covariates, or start --classes at 1 and --knots at 0."
        );

        Model ModelAt(string name, int classes, int knots) =>
            workspace.ModelOf(
                new Cell(name, settings.Baselines[0], ModelCatalog.Find(name).HasClasses ? classes : 1, knots)
            );
    }

    /// <summary>The same for more work on one cell of the grid.</summary>
    public static void Validate(FitSettings settings, Cohort cohort, Cell cell)
    {
        Validate(settings, cohort);
        Require(
            new SweepPlan(settings, cohort.Rows).Cells.Contains(cell),
            $"The model {cell} is not in the grid that it is said to have won."
        );
    }

    private static bool IsSet<T>(IReadOnlyList<T> values) => values.Distinct().Count() == values.Count;

    private static void Require(bool holds, string message)
    {
        if (!holds)
            throw new InputException(message);
    }
}
