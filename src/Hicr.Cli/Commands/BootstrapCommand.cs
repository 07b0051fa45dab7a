using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Engine;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Files.Json;
using Hicr.Files.Output;
using Hicr.Messages.Jobs;

namespace Hicr.Cli.Commands;

/// <summary>hicr bootstrap: adds percentile intervals and a test of the number of classes to a fit's folder.</summary>
internal sealed class BootstrapCommand : StoredFitCommand
{
    private readonly Option<int> resamples = OptionKinds.Number(
        "--resamples",
        "How many, for the intervals and again for the test. More reuse the earlier ones.",
        199
    );

    public BootstrapCommand(Terminal terminal)
        : base("bootstrap", "Get percentile intervals for a fit, and test its number of classes.", terminal) =>
        Add(resamples);

    protected override async Task RunAsync(
        ParseResult parsed,
        AnalysisResult result,
        JobSite site,
        CancellationToken cancellation
    )
    {
        await using var runner = Run.Start(parsed, site);
        var dataset = await ReadFittedAsync(
            parsed,
            result,
            "Name the same table, or fit this one first.",
            cancellation
        );
        var cohort = dataset.Cohort;
        var cell = StoredModel.WinningCell(result);
        var count = parsed.GetValue(resamples);
        var job = new BootstrapJob(cohort, result.Settings, cell, result.Best.Point, count);
        job.Check(cohort);
        if (await runner.RunAsync(dataset, job, cancellation) is not { } finished)
            return;

        var outcome = (BootstrapOutcome)finished.Outcome;
        var cores = new Cores(site.Threads, cancellation);
        var bootstrap = BootstrapResult.Summarise(result, ResultJson.Digest(result), cohort, outcome, cores);
        EvidenceOutput.Write(site.Folder, result, bootstrap);
        Print(site, EvidenceTables.Sentences(bootstrap), EvidenceTables.Tables(bootstrap));
    }
}
