using Hicr.Cli.Client;
using Hicr.Cli.Local;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Messages.Jobs;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;

namespace Hicr.Cli.Running;

/// <summary>Looks on a pool for the fit that a bootstrap or a cross-validation belongs to.</summary>
/// <remarks>A job does not name its fit, which may have been made on the user's own machine.</remarks>
internal sealed class FitFinder(PoolClient pool, string evidenceId, StoredUpload evidence)
{
    /// <returns>The id of a finished job of the same group, or null if it has no such fit.</returns>
    public async Task<string?> FindAsync(CancellationToken cancellation)
    {
        var own = await pool.GetAsync<JobView>(PoolJobs.Route(evidenceId), cancellation);
        var jobs = await pool.GetAsync<List<JobView>>("/jobs", cancellation);

        // The admin sees every group's jobs. A fit is usually submitted shortly before its evidence.
        var candidates = jobs.Where(job => job.Group == own.Group && job.State == JobState.Finished)
            .OrderBy(job => job.Submitted > own.Submitted)
            .ThenByDescending(job => job.Submitted);
        foreach (var candidate in candidates)
        {
            try
            {
                if (await IsTheFitAsync(candidate.Id, cancellation))
                    return candidate.Id;
            }
            catch (AnalysisFailedException)
            {
                // A damaged job is of no use, and must not hide a sound one.
            }
        }

        return null;
    }

    private async Task<bool> IsTheFitAsync(string id, CancellationToken cancellation)
    {
        var details = await pool.DetailsAsync(id, cancellation);
        var isSweepOfCohort =
            details.Description is { Sweep: not null } description && description.CohortHash == evidence.Job.CohortHash;
        if (!isSweepOfCohort)
            return false;

        // Only the outcome tells which model won.
        var sweep = (SweepJob)details.Description.FromProto();
        var stored = await pool.ResultsAsync(id, cancellation);
        var (cohort, summary, _) = evidence.Dataset;
        var analysis = ResultBuilder.Build(cohort, summary, sweep.Settings, (SweepOutcome)stored.Outcome);
        return EvidenceJobs.BelongsTo(evidence.Job, cohort, analysis.Result);
    }
}
