using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Files.Input;
using Hicr.Files.Output;
using Hicr.Messages;

namespace Hicr.Cli.Running;

/// <summary>Turns a finished job into its files and tables, the same for the command that ran it and for hicr jobs fetch.</summary>
internal static class JobOutputs
{
    public static void Present(JobSite site, Dataset dataset, JobDescription job, JobOutcome outcome, bool asJson, CancellationToken cancellation)
    {
        switch (job)
        {
            case SweepJob sweep:
                var analysis = AnalysisOutput.Build(dataset, sweep.Settings, outcome.Results, new Cores(site.Threads, cancellation), site.Command);
                analysis.Write(site.Folder, outcome.Run with { Finished = DateTimeOffset.UtcNow });
                ResultPrinter.Print(site.Terminal, analysis.Result, asJson);
                break;
            default:
                throw new InputException("To get this job's results, run the command that submitted it again, without --detach.");
        }

        if (!site.IsQuiet)
            site.Terminal.Notice($"The results are in '{site.Folder}'.");
    }
}
