using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Files.Input;
using Hicr.Files.Output;
using Hicr.Messages;

namespace Hicr.Cli.Running;

/// <summary>Turns a finished sweep into its files and tables, the same for hicr fit and for hicr jobs fetch.</summary>
internal static class JobOutputs
{
    public static void Present(
        JobSite site,
        Dataset dataset,
        SweepJob job,
        JobOutcome outcome,
        bool asJson,
        CancellationToken cancellation
    )
    {
        var analysis = AnalysisOutput.Build(
            dataset,
            job.Settings,
            outcome.Results,
            new Cores(site.Threads, cancellation),
            site.Command
        );
        analysis.Write(site.Folder, outcome.Run with { Finished = DateTimeOffset.UtcNow });
        ResultPrinter.Print(site.Terminal, analysis.Result, asJson);
        if (!site.IsQuiet)
            site.Terminal.Notice($"The results are in '{site.Folder}'.");
    }
}
