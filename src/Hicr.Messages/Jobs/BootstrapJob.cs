using Hicr.Engine;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Messages.Jobs;

/// <summary>Bootstrap the fit at <paramref name="Point"/>, which won a sweep with these settings.</summary>
internal sealed record BootstrapJob(
    string CohortHash,
    FitSettings Settings,
    int Rows,
    Cell Cell,
    double[] Point,
    int Resamples
) : JobDescription(CohortHash)
{
    public BootstrapJob(Cohort cohort, FitSettings settings, Cell cell, double[] point, int resamples)
        : this(cohort.Hash, settings, cohort.People, cell, point, resamples)
    {
        Imputations = cohort.Imputations.Count;
        IsWeighted = cohort.SamplingWeights is not null;
    }

    /// <summary>How many the cohort has.</summary>
    public int Imputations { get; init; } = 1;

    /// <summary>Whether the cohort has sampling weights.</summary>
    public bool IsWeighted { get; init; }

    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override BootstrapPlan CreatePlan() =>
        new(Settings, Rows, Cell, Point, Resamples) { Imputations = Imputations, IsWeighted = IsWeighted };

    public override void Check(Cohort cohort)
    {
        if (Resamples is < BootstrapPlan.LeastResamples or > BootstrapPlan.MaxResamples)
        {
            throw new InputException(
                $"--resamples takes a number from {BootstrapPlan.LeastResamples}, "
                    + $"the fewest that give 95% intervals, to {BootstrapPlan.MaxResamples}."
            );
        }

        SettingsCheck.Validate(Settings, cohort, Cell);
        SettingsCheck.RequireRepeatable(cohort, "bootstrap");
        var hasSameDesign = Imputations == cohort.Imputations.Count && IsWeighted == cohort.SamplingWeights is not null;
        var parameters = new Workspace(cohort).ModelOf(Cell).Layout.Size;
        if (Rows != cohort.People || !hasSameDesign || Point.Length != parameters || !Point.All(double.IsFinite))
            throw new InputException("The model to bootstrap does not belong to this cohort.");
    }
}
