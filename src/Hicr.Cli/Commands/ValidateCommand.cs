using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Validation;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Output;
using Hicr.Messages;

namespace Hicr.Cli.Commands;

internal sealed class ValidateCommand : StoredFitCommand
{
    private readonly Option<string> times = OptionKinds.Text(
        "--times",
        "5,10",
        "When to score the predicted incidences. Leave it out with delayed entry."
    );
    private readonly Option<int> folds = OptionKinds.Number("--folds", "How many parts the cohort is split into.", 10);

    private readonly Option<string> external = new("--external")
    {
        Description =
            "Score the stored model on another cohort: DATA, or OTHER if DATA is the fitted cohort, from which Cox is then scored too.",
        HelpName = "OTHER",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ValidateCommand(Terminal terminal)
        : base(
            "validate",
            "Measure how well a fit predicts people it has not seen, beside Cox regression.",
            terminal
        ) => OptionKinds.AddAll(this, times, folds, external);

    protected override async Task RunAsync(
        ParseResult parsed,
        AnalysisResult result,
        JobSite site,
        CancellationToken cancellation
    )
    {
        var (asked, cores) = (
            parsed.GetValue(times) is { } list ? OptionKinds.Times(list) : [],
            new Cores(site.Threads, cancellation)
        );
        if (parsed.GetResult(external) is not null)
        {
            var other = parsed.GetValue(external);
            var training = other is null
                ? null
                : await ReadFittedAsync(
                    parsed,
                    result,
                    "With --external OTHER, DATA is the fitted cohort.",
                    cancellation
                );
            await Task.Run(
                    () => ScoreExternal(Input.Read(parsed, result.Data, withOutcome: true, other), training),
                    cancellation
                )
                .WaitAsync(cancellation);
            return;
        }

        await using var runner = Run.Start(parsed, site);
        var dataset = await ReadFittedAsync(
            parsed,
            result,
            "To score the model on another cohort, add --external.",
            cancellation
        );
        var (job, at) = (
            new FoldJob(result.CohortHash, result.Settings, result.Best.ToCell(), parsed.GetValue(folds)),
            ValidationResult.CheckTimes(dataset.Cohort, asked)
        );
        job.Check(dataset.Cohort);
        if (await runner.RunAsync(dataset, job, cancellation) is { } outcome)
            Present(
                dataset,
                Predictions.ByFolds(dataset.Cohort, result.Settings, job.CreatePlan(), outcome.Results, at, cores),
                at,
                job.Folds
            );

        void ScoreExternal(Dataset people, Dataset? training)
        {
            if (people.Cohort.Hash == result.CohortHash)
                throw new InputException(
                    "These are the people that the model was fitted to, on whom it would look too good. Leave out --external to cross-validate."
                );
            if (people.Cohort.Rows > 0 && people.Cohort.Origin < result.Data.Origin)
                throw new InputException(
                    $"Some of these people enter before {result.Data.Origin}, the fitted cohort's first entry, where the model says nothing."
                );
            var checkedTimes = ValidationResult.CheckTimes(people.Cohort, asked);
            if (people.Cohort.Time.Max() > result.Data.LastTime)
                Terminal.Notice(
                    $"note: The fitted cohort's follow-up ended at {result.Data.LastTime}, so the model is extrapolated past that."
                );
            Present(
                people,
                Predictions.External(result, training?.Cohort, people.Cohort, checkedTimes, cores),
                checkedTimes,
                foldCount: null
            );
        }

        void Present(Dataset people, Predictions predictions, double[] when, int? foldCount)
        {
            var validation = ValidationResult.Score(
                ResultJson.Digest(result),
                people.Cohort,
                predictions,
                when,
                foldCount
            );
            EvidenceOutput.Write(site.Folder, result, validation, people, predictions, when);
            Print(site, EvidenceTables.Sentences(validation), EvidenceTables.Tables(validation));
        }
    }
}
