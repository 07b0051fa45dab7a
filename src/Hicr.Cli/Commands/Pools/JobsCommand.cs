using System.CommandLine;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Seed.Api;

namespace Hicr.Cli.Commands.Pools;

/// <summary>hicr jobs: a group's own view of its jobs on a pool.</summary>
internal sealed class JobsCommand : ApiCommand
{
    private readonly Argument<string> id = new("JOB")
    {
        Description = "The job's id, from --detach or hicr jobs list.",
    };
    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder for the results.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "hicr-out",
    };
    private readonly Option<bool> overwrite = new("--overwrite")
    {
        Description = "Discard another analysis in the folder.",
    };
    private readonly Option<string> times = OptionKinds.Text(
        "--times",
        "5,10",
        "When to score a validate job's predictions. [default: as first submitted]"
    );
    private readonly Option<bool> quiet = new("--quiet") { Description = "Show no progress." };

    public JobsCommand(Terminal terminal)
        : base("jobs", "See, fetch and stop your group's jobs on a pool.", terminal)
    {
        Verb(new("list", "List the jobs, and say why any waits.") { Json }, ListAsync);
        Verb(new("show", "Show one job.") { id, Json }, ShowAsync);
        Verb(
            new("watch", "Follow a job until it ends. The exit status is 0 if it finished.") { id, quiet },
            WatchAsync
        );
        Verb(
            new("fetch", "Wait for a job, and write its files. Those of bootstrap and validate go beside their fit.")
            {
                id,
                folder,
                times,
                overwrite,
                quiet,
                Json,
            },
            FetchAsync
        );
        Verb(new("cancel", "Stop a job. Submitting it again goes on where it stopped.") { id }, CancelAsync);
        Verb(new("delete", "Delete a job, with its cohort and results.") { id }, DeleteAsync);
    }

    /// <summary>Why a job waits or has failed, or else how far it has come.</summary>
    private static string Note(JobView job)
    {
        if (job.Reason != "" || job.Progress is not { } progress)
            return job.Reason;

        var totalCost = progress.CostLeft + progress.CostComputed + progress.CostReused;
        var shareDone = 1 - progress.CostLeft / Math.Max(totalCost, double.Epsilon);
        return $"{Math.Floor(100 * shareDone)}%, {progress.Stage}";
    }

    private static string[] Row(JobView job) =>
        [job.Id, job.Name, job.Group, Time(job.Submitted), job.State, Note(job), $"{job.Items}", job.SubmittedBy];

    private static string Describe(JobView job)
    {
        var note = Note(job) == "" ? "" : $" ({Note(job)})";
        var submitter = job.SubmittedBy == "" ? "" : $" by {job.SubmittedBy}";
        var ended = job.Ended is null ? "" : $"; ended: {Time(job.Ended)}";
        return $"""
            Job {job.Id}, '{job.Name}', of the group {job.Group}
            State: {job.State}{note}
            Submitted: {Time(job.Submitted)}{submitter}{ended}
            Work items: {job.Items} done, {job.Leased} on nodes
            Stored: {job.Bytes / 1e6:0.0} MB
            """;
    }

    private static string Time(DateTimeOffset? time) => $"{time?.ToLocalTime():yyyy-MM-dd HH:mm}";

    private async Task ListAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var jobs = await pool.GetAsync<List<JobView>>("/jobs", cancellation);
        string[] header = ["job", "name", "group", "submitted", "state", "note", "items", "by"];
        Print(parsed, jobs, () => TextTable.Print(Terminal, header, jobs.Select(Row), labelColumns: 6));
    }

    private async Task ShowAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var job = await pool.GetAsync<JobView>(Route(parsed), cancellation);
        Print(parsed, job, () => Terminal.Print(Describe(job)));
    }

    private async Task WatchAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        await pool.FollowAsync(parsed.GetRequiredValue(id), Terminal, parsed.GetValue(quiet), cancellation);
        if (!parsed.GetValue(quiet))
            Terminal.Notice($"The job {parsed.GetValue(id)} has finished.");
    }

    private async Task FetchAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var name = parsed.GetRequiredValue(id);
        var site = new JobSite(
            parsed.GetRequiredValue(folder),
            parsed.GetValue(overwrite),
            Terminal,
            parsed.GetValue(quiet)
        );
        var scoredTimes = parsed.GetValue(times) is { } list ? OptionKinds.Times(list) : null;
        var fetcher = new JobFetcher(pool, site, parsed.GetValue(Json));
        await fetcher.FetchAsync(name, scoredTimes, cancellation);
    }

    private async Task CancelAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var job = await pool.SendAsync<JobView>(HttpMethod.Post, $"{Route(parsed)}/cancel", null, cancellation);
        Terminal.Notice($"The job {job.Id} is {job.State}. Its cohort stays on the pool until hicr jobs delete.");
    }

    private async Task DeleteAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        await pool.SendAsync(HttpMethod.Delete, Route(parsed), null, cancellation);
        Terminal.Notice($"The job {parsed.GetValue(id)} is deleted, with its cohort and results.");
    }

    private string Route(ParseResult parsed) => PoolJobs.Route(parsed.GetRequiredValue(id));
}
