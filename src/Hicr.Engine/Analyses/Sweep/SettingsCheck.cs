using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>Refuses settings that cannot be carried out, before any work is done.</summary>
internal static class SettingsCheck
{
    public const int MaxClasses = 20;
    public const int MaxKnots = 50;
    public const int MaxRestarts = 10_000;
    public const int MaxStarts = 1_000_000;
    public const int MaxParameters = 5_000;
    public const int MaxRepeatedPeople = 20_000_000;

    /// <summary>The checks that need no data.</summary>
    public static void Validate(FitSettings settings)
    {
        Require(
            settings.Models.Count > 0 && settings.Baselines.Count > 0,
            "--model and --baseline each need at least one value."
        );
        Require(AreWithin(settings.Classes, 1, MaxClasses), $"--classes takes numbers from 1 to {MaxClasses}.");
        Require(AreWithin(settings.Knots, 0, MaxKnots), $"--knots takes numbers from 0 to {MaxKnots}.");
        Require(settings.Restarts is >= 1 and <= MaxRestarts, $"--restarts takes a number from 1 to {MaxRestarts}.");
        Require(
            IsSet(settings.Models) && IsSet(settings.Baselines) && IsSet(settings.Classes) && IsSet(settings.Knots),
            "The grid names a value twice."
        );

        ShapeList.CheckForm(settings.Shapes);

        var starts = (long)settings.Cells().Count * settings.Restarts;
        Require(
            starts <= MaxStarts,
            $"The grid asks for {starts} random starts, and the limit is {MaxStarts}. "
                + "Use fewer --classes, --knots or --restarts."
        );
    }

    /// <summary>Those checks, and that the models are neither too large to fit nor too large for the cohort.</summary>
    public static void Validate(FitSettings settings, Cohort cohort)
    {
        Validate(settings);
        var workspace = new Workspace(cohort);
        var heap = Heaps.Find(cohort);
        var namedTerms = 0;
        if (ShapeList.NamesTerms(settings.Shapes))
            namedTerms = TermOffer.Create(workspace.TermsWith(heap), settings.Shapes).Slots.Count;

        var most = settings.Models.Max(model => Parameters(model, settings.Classes.Max(), settings.Knots.Max()));
        Require(
            most <= MaxParameters,
            $"The largest model in the grid has {most} parameters, and the limit is {MaxParameters}. "
                + (
                    cohort.Strata is null
                        ? "Use fewer classes, covariates or risks."
                        : "Use fewer --knots, --classes or strata."
                )
        );

        var fewest = settings.Models.Min(model => Parameters(model, settings.Classes.Min(), settings.Knots.Min()));
        var events = cohort.Events.Sum();
        var orStrata = cohort.Strata is null ? "" : " or strata";
        Require(
            fewest <= events,
            $"There are more parameters than events: the smallest model in the grid has {fewest} parameters, "
                + $"and the cohort has {events} events. "
                + $"Use fewer covariates{orStrata}, or start --classes at 1 and --knots at 0."
        );

        int Parameters(string model, int classes, int knots)
        {
            var cell = new Cell(model, settings.Baselines[0], classes, knots) { Heap = heap };
            return workspace.ModelOf(cell.IsMixture ? cell : cell with { Classes = 1 }).Layout.Size + namedTerms;
        }
    }

    /// <summary>The same for more work on one cell of the grid.</summary>
    public static void Validate(FitSettings settings, Cohort cohort, Cell cell)
    {
        Validate(settings, cohort);
        Require(CouldHaveWon(settings, cell), $"The model {cell} is not in the grid that it is said to have won.");

        var terms = cell.Terms.Terms;
        var termsFit = terms.All(term => term.FitsIn(cohort.Risks.Count, cohort.Covariates.Count));
        var heapFits = cell.Heap is null || cell.Heap == Heaps.Find(cohort);
        Require(
            termsFit && heapFits && IsSet([.. terms.Select(term => term.Slot)]) && terms.Count <= MaxParameters,
            $"The model {cell} does not belong to this cohort."
        );
    }

    /// <summary>Resamples and folds give each of the people whom a row stands for a row of their own.</summary>
    public static void RequireRepeatable(Cohort cohort, string command) =>
        Require(
            cohort.Frequencies is null || cohort.People <= MaxRepeatedPeople,
            $"The frequencies add up to {cohort.People} people, and the limit for {command} is {MaxRepeatedPeople}."
        );

    private static bool CouldHaveWon(FitSettings settings, Cell cell)
    {
        var widest = settings with
        {
            Classes = [.. settings.Classes, .. settings.WidensClasses ? Enumerable.Range(1, Widening.MostClasses) : []],
            Knots = [.. settings.Knots, .. settings.WidensKnots ? Widening.FurtherKnots : []],
        };
        return widest.Cells().Contains(cell with { Heap = null, Terms = TermSet.None });
    }

    private static bool AreWithin(IReadOnlyList<int> values, int least, int most) =>
        values.Count > 0 && values.Min() >= least && values.Max() <= most;

    private static bool IsSet<T>(IReadOnlyList<T> values) => values.Distinct().Count() == values.Count;

    private static void Require(bool holds, string message)
    {
        if (!holds)
            throw new InputException(message);
    }
}
