using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;
using Hicr.Files.Input;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Options;

/// <summary>The options that say what to fit and how to choose.</summary>
internal sealed class SweepOptions
{
    private static readonly FitSettings Defaults = FitSettings.Standard;

    /// <summary>The defaults under --paper.</summary>
    private static readonly FitSettings PaperDefaults = new()
    {
        Baselines = [Baseline.Even],
        Optimizer = Optimizer.NelderMead,
        Errors = ErrorMethod.Psi,
    };

    private static readonly string ModelNames = string.Join(", ", ModelCatalog.All.Select(family => family.Name));

    private readonly Option<string> models = Text(
        "--model",
        "A,B",
        $"The models to compare: {ModelNames}. [default: latent-class]"
    );
    private readonly Option<string> classes = Text(
        "--classes",
        "LIST",
        "The numbers of classes to try (L). [default: 1-4, and up to 8 while more gain]"
    );
    private readonly Option<string> knots = Text(
        "--knots",
        "LIST",
        "How flexible the base hazards are (K); 0 is constant. [default: 1-4,6,8, and up to 32 while more gain]"
    );
    private readonly Option<string> baselines = Choice<Baseline>(
        "--baseline",
        "Where the knots go. [default: even,quantile, or quantile alone if times are coarse]"
    );
    private readonly Option<string> shapes = Text(
        "--shapes",
        "auto|none|LIST",
        "Curved, fading and interacting effects, which classes must beat. "
            + "A list such as curve(age),fade(nodes),pair(age,sex) gives every risk those. [default: auto]"
    );
    private readonly Option<int?> restarts = Optional<int>(
        "--restarts",
        "Search every cell of the grid in full, from so many random starts. "
            + $"[default: {Defaults.Restarts}, and fewer in cells that are far behind]"
    );
    private readonly Option<long> seed = Number("--seed", "The same seed gives the same result.", Defaults.Seed);
    private readonly Option<string> optimizer = Choice<Optimizer>(
        "--optimizer",
        "How Ψ is minimised. [default: gradient]"
    );
    private readonly Option<string> errors = Choice<ErrorMethod>(
        "--errors",
        "How the curvature is probed for error bars. [default: gradient]"
    );
    private readonly Option<string> criterion = Choice<Criterion>(
        "--criterion",
        "What picks the winner. [default: psi]"
    );
    private readonly Option<string> ties = Choice<Ties>(
        "--ties",
        "How the Cox regression shown for comparison treats tied times. [default: efron]"
    );
    private readonly Option<string> prior = Choice<Prior>(
        "--prior",
        "Unit Gaussian priors on the coefficients, or none for maximum likelihood. [default: gaussian]"
    );
    private readonly Option<bool> censoringAsRisk = new("--censoring-as-risk")
    {
        Description = "Model censoring as one more risk, to test that nothing affects it.",
    };
    private readonly Option<bool> paper = new("--paper")
    {
        Description = "Short for --baseline even --optimizer nelder-mead --errors psi --shapes none, on a fixed grid.",
    };

    public SweepOptions(Command command)
    {
        AddAll(command, models, classes, knots, baselines, shapes);
        AddAll(command, restarts, seed, optimizer, errors);
        AddAll(command, criterion, prior, ties, censoringAsRisk, paper);
    }

    /// <summary>The data as the models are to see them.</summary>
    public Dataset Prepare(ParseResult parsed, Dataset dataset)
    {
        var (cohort, summary, _) = dataset;
        if (parsed.GetValue(censoringAsRisk))
            (cohort, summary) = CensoringRisk.Add(cohort, summary);

        (cohort, summary) = WeightScale.Apply(cohort, summary);
        return dataset with { Cohort = cohort, Summary = summary };
    }

    /// <summary>The settings once the cohort is known, which only the default baselines and knots depend on.</summary>
    public FitSettings Adapt(ParseResult parsed, FitSettings settings, Cohort cohort, Terminal terminal)
    {
        var areNamed = parsed.GetValue(baselines) is not null || parsed.GetValue(paper);
        var adapted = areNamed ? settings : settings.WithBaselinesFor(cohort);
        if (adapted != settings)
            terminal.Notice(
                "note: Many events share each time, so only the quantile baseline is tried. "
                    + "The even one is more prone to invent classes."
            );
        var raised = StratumKnots.Apply(adapted, cohort);
        if (raised != adapted)
        {
            terminal.Notice(
                $"note: The knots start at K = {raised.Knots[0]}. The hazards need so many without strata, "
                    + "and with fewer, classes would stand in for them."
            );
        }

        return raised;
    }

    public FitSettings Read(ParseResult parsed)
    {
        var defaults = parsed.GetValue(paper) ? PaperDefaults : Defaults;
        var settings = new FitSettings
        {
            Models = ReadModels(parsed) ?? defaults.Models,
            Classes = ReadRanges(parsed, classes) ?? defaults.Classes,
            Knots = ReadRanges(parsed, knots) ?? defaults.Knots,
            Baselines = ReadBaselines(parsed) ?? defaults.Baselines,
            Restarts = parsed.GetValue(restarts) ?? defaults.Restarts,
            Races = defaults.Races && parsed.GetValue(restarts) is null,
            Seed = parsed.GetValue(seed),
            Optimizer = ReadChoice<Optimizer>(parsed, optimizer) ?? defaults.Optimizer,
            Errors = ReadChoice<ErrorMethod>(parsed, errors) ?? defaults.Errors,
            Criterion = ReadChoice<Criterion>(parsed, criterion) ?? defaults.Criterion,
            Ties = ReadChoice<Ties>(parsed, ties) ?? defaults.Ties,
            Prior = ReadChoice<Prior>(parsed, prior) ?? defaults.Prior,
            Shapes = parsed.GetValue(shapes)?.Trim() ?? defaults.Shapes,
            WidensClasses = defaults.WidensClasses && parsed.GetValue(classes) is null,
            WidensKnots = defaults.WidensKnots && parsed.GetValue(knots) is null,
        };
        SettingsCheck.Validate(settings);
        return settings;
    }

    // Each method below gives null if its option was not given. Lists come in a fixed order and without repeats, so
    // that the same grid gives the same settings however it was typed.

    private static int[]? ReadRanges(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Ranges(option.Name, text) : null;

    private static T? ReadChoice<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.GetValue(option) is { } text ? Named<T>(option.Name, text) : null;

    private string[]? ReadModels(ParseResult parsed)
    {
        var text = parsed.GetValue(models);
        if (text is null)
            return null;
        var named = Array.ConvertAll(List(text), ModelCatalog.Find);
        return [.. ModelCatalog.All.Intersect(named).Select(family => family.Name)];
    }

    private Baseline[]? ReadBaselines(ParseResult parsed)
    {
        var text = parsed.GetValue(baselines);
        if (text is null)
            return null;
        var named = Array.ConvertAll(List(text), name => Named<Baseline>(baselines.Name, name));
        return [.. named.Distinct().Order()];
    }
}
