using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Engine.Analyses.Results;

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
        var job = EvidenceJobs.Bootstrap(result, dataset.Cohort, parsed.GetValue(resamples));
        job.Check(dataset.Cohort);
        if (await runner.RunAsync(dataset, job, cancellation) is { } finished)
            new EvidenceWriter(site, result, cancellation).PresentBootstrap(dataset, finished);
    }
}
