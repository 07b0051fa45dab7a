using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;

namespace Hicr.Cli.Commands;

/// <summary>hicr validate: scores a fit's predictions by cross-validation, or on another cohort.</summary>
internal sealed class ValidateCommand : StoredFitCommand
{
    private readonly Option<string> times = OptionKinds.Text(
        "--times",
        "5,10",
        "When to score the predicted incidences. Leave it out with delayed entry or intervals."
    );
    private readonly Option<int> folds = OptionKinds.Number("--folds", "How many parts the cohort is split into.", 10);
    private readonly Option<string> external = new("--external")
    {
        Description =
            "Score the stored model on another cohort: DATA, or OTHER if DATA is the fitted cohort, "
            + "from which Cox is then scored too.",
        HelpName = "OTHER",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ValidateCommand(Terminal terminal)
        : base(
            "validate",
            "Measure how well a fit predicts people it has not seen, beside Cox regression.",
            terminal
        ) => OptionKinds.AddAll(this, times, folds, external);

    protected override Task RunAsync(
        ParseResult parsed,
        AnalysisResult result,
        JobSite site,
        CancellationToken cancellation
    )
    {
        double[] asked = parsed.GetValue(times) is { } list ? [.. OptionKinds.Times(list)] : [];
        var request = new Request(parsed, result, site, asked, new Cores(site.Threads, cancellation));
        return parsed.GetResult(external) is null ? CrossValidateAsync(request) : ValidateExternallyAsync(request);
    }

    private static void RequireOtherPeople(Cohort people, AnalysisResult result)
    {
        if (people.Hash == result.CohortHash)
        {
            throw new InputException(
                "These are the people that the model was fitted to, on whom it would look too good. "
                    + "Leave out --external to cross-validate."
            );
        }
        if (people.Rows > 0 && people.Origin < result.Data.Origin)
        {
            throw new InputException(
                $"Some of these people enter before {result.Data.Origin}, the fitted cohort's first entry, "
                    + "where the model says nothing."
            );
        }
    }

    private async Task CrossValidateAsync(Request request)
    {
        var (parsed, result, site, asked, cores) = request;
        await using var runner = Run.Start(parsed, site with { ScoredTimes = asked });
        var hint = "To score the model on another cohort, add --external.";
        var dataset = await ReadFittedAsync(parsed, result, hint, cores.Cancellation);
        var scoredTimes = ValidationResult.CheckTimes(dataset.Cohort, asked);
        var job = EvidenceJobs.Folds(result, parsed.GetValue(folds));
        job.Check(dataset.Cohort);
        if (await runner.RunAsync(dataset, job, cores.Cancellation) is { } finished)
            new EvidenceWriter(site, result, cores.Cancellation).PresentFolds(dataset, finished, scoredTimes);
    }

    private async Task ValidateExternallyAsync(Request request)
    {
        var cancellation = request.Cores.Cancellation;
        var otherFile = request.Parsed.GetValue(external);
        Dataset? training = null;
        if (otherFile is not null)
        {
            var hint = "With --external OTHER, DATA is the fitted cohort.";
            training = await ReadFittedAsync(request.Parsed, request.Result, hint, cancellation);
        }

        // Reading cannot be cancelled, so Ctrl-C ends the wait for it.
        await Task.Run(() => ScoreOthers(request, otherFile, training?.Cohort), cancellation).WaitAsync(cancellation);
    }

    private void ScoreOthers(Request request, string? otherFile, Cohort? training)
    {
        var (parsed, result, site, asked, cores) = request;
        var people = Input.Read(parsed, result.Data, new NewPeopleOptions { WithOutcome = true }, otherFile);
        RequireOtherPeople(people.Cohort, result);
        var scoredTimes = ValidationResult.CheckTimes(people.Cohort, asked);
        if (people.Cohort.Time.Max() > result.Data.LastTime)
        {
            Terminal.Notice(
                $"note: The fitted cohort's follow-up ended at {result.Data.LastTime}, "
                    + "so the model is extrapolated past that."
            );
        }

        var predictions = Predictions.External(result, training, people.Cohort, scoredTimes, cores);
        var writer = new EvidenceWriter(site, result, cores.Cancellation);
        writer.PresentValidation(people, predictions, scoredTimes, folds: null);
    }

    /// <summary>What one run of the command was asked to do.</summary>
    private sealed record Request(ParseResult Parsed, AnalysisResult Result, JobSite Site, double[] Times, Cores Cores);
}
