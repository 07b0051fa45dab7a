using Google.Protobuf;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Hicr.Testing;

namespace Hicr.Actors.Tests;

/// <summary>A pool checks the uploaded --times itself, since not every client is hicr.</summary>
public sealed class ScoredTimesTests
{
    private static readonly Cohort Cohort = Simulated.TableOneB(200, 1);
    private static readonly FitSettings Settings = new() { Classes = [1], Knots = [1] };

    [Theory]
    [InlineData(0)]
    [InlineData(1e9)]
    [InlineData(double.NaN)]
    public void A_time_outside_the_follow_up_is_refused(double time)
    {
        var job = new FoldJob(Cohort.Hash, Settings, new Cell("latent-class", Baseline.Even, 1, 1), Folds: 2);
        Assert.Contains("--times must lie", Refusal(job, [1, time]));
    }

    [Fact]
    public void A_fit_with_times_is_refused() =>
        Assert.Contains("Only a cross-validation", Refusal(new SweepJob(Cohort, Settings), [1]));

    private static string Refusal(JobDescription job, double[] times)
    {
        var dataset = new Dataset(Cohort, DataSummary.Describe(Cohort), [.. Enumerable.Range(1, Cohort.Rows)]);
        var upload = Upload.Pack("", dataset, job, times).ToByteArray();
        return Assert.Throws<RefusalException>(() => CheckedSubmission.Read(upload, maxItems: 1000)).Message;
    }
}
