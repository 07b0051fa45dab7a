using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Validation;

/// <summary>Cross-validation predicts each person from the other folds alone.</summary>
public sealed class FoldTests
{
    private const int Folds = 3;
    private static readonly Cohort People = Simulated.TableOneB(500, 1);
    private static readonly FitSettings Settings = new() { Restarts = 3 };
    private static readonly FoldPlan Plan = new(Settings, new Cell("latent-class", Baseline.Quantile, 2, 2), Folds);

    [Fact]
    public void Every_row_is_tested_once_and_scaled_by_the_others()
    {
        var splits = Enumerable.Range(0, Folds).Select(fold => FoldSplit.Make(People, fold, Folds, 1)).ToList();
        Assert.Equal(Enumerable.Range(0, People.Rows), splits.SelectMany(split => split.TestRows).Order());
        Assert.All(splits, split =>
        {
            Assert.Equal(0, split.Training.Z[0].Average(), 1e-12);
            Assert.Equal(People.Events[0] / (double)Folds, split.Test.Events[0], 1.0);
        });
    }

    [Fact]
    public void A_persons_own_time_does_not_reach_their_prediction()
    {
        var tested = FoldSplit.Make(People, 0, Folds, 1).TestRows;
        double[] times = [.. People.Time];
        foreach (var row in tested)
            times[row] *= 3;

        var before = Predict(People);
        var after = Predict(new Cohort(times, People.Outcome, People.Z, People.Risks, People.Covariates));
        foreach (var row in tested)
        {
            Assert.Equal(before.Chosen[0][0][row], after.Chosen[0][0][row]);
            Assert.Equal(before.Cox![1][0][row], after.Cox![1][0][row]);
        }

        // The other folds are trained on the changed times.
        Assert.NotEqual(before.Chosen[0][0], after.Chosen[0][0]);
    }

    [Fact]
    public void The_true_model_predicts_better_than_proportional_hazards()
    {
        var result = ValidationResult.Score("", People, Predict(People), [5], Folds);
        Assert.True(result.LogLikelihood > result.OneClassLogLikelihood + 50);
        Assert.True(result.Scores[0].Model.Brier < result.Scores[0].Cox!.Brier);
    }

    private static Predictions Predict(Cohort cohort)
    {
        var items = Plans.Run(Plan, cohort, Settings.ForItems());
        return Predictions.ByFolds(cohort, Settings, Plan.Outcome(items), [5], Cores.One);
    }
}
