using System.CommandLine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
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
    private static readonly FitSettings Standard = new();
    private readonly Option<string> models = Text(
        "--model",
        "A,B",
        $"The models to compare: {string.Join(", ", ModelCatalog.All.Select(family => family.Name))}. [default: latent-class]"
    );
    private readonly Option<string> classes = Text(
        "--classes",
        "LIST",
        "The numbers of classes to try (L). [default: 1-4]"
    );
    private readonly Option<string> knots = Text(
        "--knots",
        "LIST",
        "How flexible the base hazards are (K); 0 is constant. [default: 1-4,6,8]"
    );
    private readonly Option<string> baselines = Choice<Baseline>(
        "--baseline",
        "Where the knots go. [default: even,quantile]"
    );
    private readonly Option<int> restarts = Number(
        "--restarts",
        "Random starts in each cell of the grid.",
        Standard.Restarts
    );
    private readonly Option<long> seed = Number("--seed", "The same seed gives the same result.", Standard.Seed);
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
        Description = "Short for --baseline even --optimizer nelder-mead --errors psi.",
    };

    public SweepOptions(Command command) =>
        AddAll(
            command,
            models,
            classes,
            knots,
            baselines,
            restarts,
            seed,
            optimizer,
            errors,
            criterion,
            prior,
            ties,
            censoringAsRisk,
            paper
        );

    /// <summary>The data as the models are to see them.</summary>
    public Dataset Prepare(ParseResult parsed, Dataset dataset)
    {
        if (!parsed.GetValue(censoringAsRisk))
            return dataset;
        var (cohort, summary) = CensoringRisk.Add(dataset.Cohort, dataset.Summary);
        return dataset with { Cohort = cohort, Summary = summary };
    }

    public FitSettings Read(ParseResult parsed)
    {
        var standard = parsed.GetValue(paper)
            ? Standard with
            {
                Baselines = [Baseline.Even],
                Optimizer = Optimizer.NelderMead,
                Errors = ErrorMethod.Psi,
            }
            : Standard;
        var settings = new FitSettings
        {
            Models = Given(
                models,
                (_, text) =>
                    [.. ModelCatalog.All.Intersect(List(text).Select(ModelCatalog.Find)).Select(family => family.Name)],
                standard.Models
            ),
            Classes = Given(classes, Ranges, standard.Classes),
            Knots = Given(knots, Ranges, standard.Knots),
            Baselines = Given(
                baselines,
                (name, text) => [.. List(text).Select(one => Named<Baseline>(name, one)).Distinct().Order()],
                standard.Baselines
            ),
            Restarts = parsed.GetValue(restarts),
            Seed = parsed.GetValue(seed),
            Optimizer = Given(optimizer, Named<Optimizer>, standard.Optimizer),
            Errors = Given(errors, Named<ErrorMethod>, standard.Errors),
            Criterion = Given(criterion, Named<Criterion>, standard.Criterion),
            Ties = Given(ties, Named<Ties>, standard.Ties),
            Prior = Given(prior, Named<Prior>, standard.Prior),
        };
        SettingsCheck.Validate(settings);
        return settings;

        T Given<T>(Option<string> option, Func<string, string, T> parse, T otherwise) =>
            parsed.GetValue(option) is { } text ? parse(option.Name, text) : otherwise;
    }
}
