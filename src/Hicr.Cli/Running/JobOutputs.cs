using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Files.Input;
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
        var analysis = AnalysisOutput.Build(dataset, job.Settings, outcome, site.Taus, cores, site.Command);
        analysis.Write(site.Folder, finished.Run with { Finished = DateTimeOffset.UtcNow });
        ResultPrinter.Print(site.Terminal, analysis.Content, asJson);
        site.Mention($"The results are in '{site.Folder}'.");
    }
}
