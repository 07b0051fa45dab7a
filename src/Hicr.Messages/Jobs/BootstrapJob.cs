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
    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override BootstrapPlan CreatePlan() => new(Settings, Rows, Cell, Point, Resamples);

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
        var parameters = new Workspace(cohort).ModelOf(Cell).Layout.Size;
        if (Rows != cohort.Rows || Point.Length != parameters || !Point.All(double.IsFinite))
            throw new InputException("The model to bootstrap does not belong to this cohort.");
    }
}
