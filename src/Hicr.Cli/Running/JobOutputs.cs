using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Output;
using Hicr.Messages.Jobs;

namespace Hicr.Cli.Running;

/// <summary>Turns a finished sweep into its files and tables, the same for hicr fit and for hicr jobs fetch.</summary>
internal static class JobOutputs
{
    public static void Present(
        JobSite site,
        Dataset dataset,
        SweepJob job,
        FinishedJob finished,
        bool asJson,
        CancellationToken cancellation
    )
    {
        var cores = new Cores(site.Threads, cancellation);
        var outcome = (SweepOutcome)finished.Outcome;
        var analysis = AnalysisOutput.Build(dataset, job.Settings, outcome, site.Report, cores);
        var run = finished.Run with { Finished = DateTimeOffset.UtcNow };
        analysis.Write(site.Folder, new OutputFile(RunJson.FileName, stream => RunJson.Write(stream, run)));
        ResultPrinter.Print(site.Terminal, analysis.Content, asJson);
        if (analysis.FontWarning() is { } warning)
            site.Terminal.Notice(warning);
        site.Mention($"The results are in '{site.Folder}'.");
    }
}
