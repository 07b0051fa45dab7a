using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Messages;
using Hicr.Messages.Jobs;

namespace Hicr.Cli.Running;

/// <summary>The jobs that add evidence to a finished fit: its bootstrap and its cross-validation.</summary>
internal static class EvidenceJobs
{
    public static BootstrapJob Bootstrap(AnalysisResult fit, Cohort cohort, int resamples) =>
        new(cohort, fit.Settings, StoredModel.WinningCell(fit), fit.Best.Point, resamples);

    public static FoldJob Folds(AnalysisResult fit, int count) =>
        new(fit.CohortHash, fit.Settings, StoredModel.WinningCell(fit), count);

    /// <summary>Whether hicr bootstrap or hicr validate, run on that fit, would submit this very job.</summary>
    public static bool BelongsTo(JobDescription job, Cohort cohort, AnalysisResult fit)
    {
        if (fit.CohortHash != job.CohortHash)
            return false;

        JobDescription? expected = job switch
        {
            BootstrapJob bootstrap => Bootstrap(fit, cohort, bootstrap.Resamples),
            FoldJob folds => Folds(fit, folds.Folds),
            _ => null,
        };

        // Messages compare their lists by content, which records do not.
        return job.ToProto().Equals(expected?.ToProto());
    }
}
