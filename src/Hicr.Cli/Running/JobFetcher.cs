using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Validation;
using Hicr.Files.Json;
using Hicr.Messages.Jobs;

namespace Hicr.Cli.Running;

/// <summary>The work of hicr jobs fetch: writes a job's files from what the pool has, without the data file.</summary>
internal sealed class JobFetcher(PoolClient pool, JobSite site, bool asJson)
{
    private bool HasResult => File.Exists(Path.Combine(site.Folder, ResultJson.FileName));

    /// <param name="id">The job.</param>
    /// <param name="times">When to score a cross-validation; null for the times that it was submitted with.</param>
    /// <param name="cancellation">Ends the wait, and not the job.</param>
    public async Task FetchAsync(string id, double[]? times, CancellationToken cancellation)
    {
        var upload = await pool.UploadAsync(id, cancellation);
        if (times is not null && upload.Job is not FoldJob)
            throw new InputException($"--times is for the jobs of hicr validate, and {id} is not one.");

        if (upload.Job is SweepJob)
            await FetchFitAsync(id, upload, site, cancellation);
        else
            await FetchEvidenceAsync(id, upload, times, cancellation);
    }

    private static double[] ScoredTimes(StoredUpload upload, double[]? asked)
    {
        if (upload.Job is not FoldJob)
            return [];
        return ValidationResult.CheckTimes(upload.Dataset.Cohort, asked ?? upload.ScoredTimes);
    }

    private async Task FetchFitAsync(string id, StoredUpload upload, JobSite target, CancellationToken cancellation)
    {
        await using var collector = new PoolCollector(target, pool);
        var journal = await collector.OpenAsync(upload.Job, cancellation);
        var finished = await collector.CollectAsync(id, journal, cancellation);
        JobOutputs.Present(target, upload.Dataset, (SweepJob)upload.Job, finished, asJson, cancellation);
    }

    private async Task FetchEvidenceAsync(
        string id,
        StoredUpload upload,
        double[]? times,
        CancellationToken cancellation
    )
    {
        var scoredTimes = ScoredTimes(upload, times);
        var target = site;
        if (ReadOwnFit(upload) is null)
        {
            await FetchMissingFitAsync(id, upload, cancellation);

            // The journal that came with the fit is to be kept.
            target = site with { Overwrite = false };
        }

        await using var collector = new PoolCollector(target.BesideFit(), pool);
        var journal = await collector.OpenAsync(upload.Job, cancellation);

        // Until the folder was locked, another hicr could have replaced its fit.
        var fit = ReadOwnFit(upload) ?? throw AnotherFit(id);
        var finished = await collector.CollectAsync(id, journal, cancellation);
        var writer = new EvidenceWriter(target, fit, cancellation) { AsJson = asJson };
        if (upload.Job is FoldJob)
            writer.PresentFolds(upload.Dataset, finished, scoredTimes);
        else
            writer.PresentBootstrap(upload.Dataset, finished);
    }

    private async Task FetchMissingFitAsync(string evidenceId, StoredUpload evidence, CancellationToken cancellation)
    {
        if (HasResult && !site.Overwrite)
            throw AnotherFit(evidenceId);

        var fitId = await new FitFinder(pool, evidenceId, evidence).FindAsync(cancellation);
        if (fitId is null)
        {
            throw new InputException(
                $"The job {evidenceId} adds to a fit that is neither in '{site.Folder}' nor among its group's finished "
                    + "jobs. Give --out the folder that the job was submitted from. If that is lost, run the same "
                    + $"hicr fit again with --out '{site.Folder}', and then this command."
            );
        }

        // The output is for the job that was asked for, so the fit's tables are not printed.
        site.Mention($"Fetching its fit first, which is the job {fitId}.");
        var noticesOnly = new Terminal(Stream.Null, site.Terminal.Error, site.Terminal.IsInteractive);
        var upload = await pool.UploadAsync(fitId, cancellation);
        await FetchFitAsync(fitId, upload, site with { Terminal = noticesOnly, IsQuiet = true }, cancellation);
    }

    /// <summary>The folder's fit, or null if it has none or another than the job's.</summary>
    private AnalysisResult? ReadOwnFit(StoredUpload evidence)
    {
        if (!HasResult)
            return null;
        var fit = ResultJson.Read(site.Folder);
        return EvidenceJobs.BelongsTo(evidence.Job, evidence.Dataset.Cohort, fit) ? fit : null;
    }

    private InputException AnotherFit(string id) =>
        new(
            $"The folder '{site.Folder}' holds another fit than the one that the job {id} adds to: the data, the "
                + "options or the chosen model differ. Give --out that fit's folder, or a new one."
        );
}
