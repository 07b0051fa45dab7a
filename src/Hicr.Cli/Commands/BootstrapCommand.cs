using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Engine;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Files.Json;
using Hicr.Files.Output;
using Hicr.Messages;

namespace Hicr.Cli.Commands;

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
        var job = new BootstrapJob(
            result.CohortHash,
            result.Settings,
            dataset.Cohort.Rows,
            result.Best.ToCell(),
            result.Best.Point,
            parsed.GetValue(resamples)
        );
        job.Check(dataset.Cohort);
        if (await runner.RunAsync(dataset, job, cancellation) is not { } outcome)
            return;

        var bootstrap = BootstrapResult.Summarise(
            result,
            ResultJson.Digest(result),
            dataset.Cohort,
            job.CreatePlan(),
            outcome.Results,
            new Cores(site.Threads, cancellation)
        );
        EvidenceOutput.Write(site.Folder, result, bootstrap);
        Print(site, EvidenceTables.Sentences(bootstrap), EvidenceTables.Tables(bootstrap));
    }
}
