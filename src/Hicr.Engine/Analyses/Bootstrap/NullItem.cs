using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Resampling;
using Hicr.Engine.Models.Mixtures;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Analyses.Bootstrap;

/// <summary>The likelihood ratio statistic of one cohort drawn under the null hypothesis.</summary>
/// <param name="Statistic">Null if a risk had no events, or a fit did not converge.</param>
internal sealed record NullDraw(double? Statistic) : Finding;

/// <summary>
/// Tests a cell against one class fewer, on outcomes drawn from the fit with one fewer at <paramref name="Point"/>.
/// </summary>
internal sealed record NullItem(Cell Cell, double[] Point, int Index) : WorkItem<NullDraw>(Cell)
{
    /// <summary>The random starts of each of the two fits.</summary>
    public const int Restarts = 5;

    public override double Cost => 12 * Cell.Cost;

    /// <summary>The likelihood ratio statistic: twice the gain in log L that the further class brings.</summary>
    public static double Statistic(double logLikelihoodOfFewer, double logLikelihoodOfMore) =>
        2 * (logLikelihoodOfMore - logLikelihoodOfFewer);

    public override ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation)
    {
        var nullModel = (MixtureModel)workspace.ModelOf(Cell with { Classes = Cell.Classes - 1 });
        var random = CreateRandom(settings);
        var cohort = NullCohort.Draw(nullModel, Point, workspace.Cohort.Imputations[Imputation], random);
        if (cohort.Events.Contains(0))
            return Result(new NullDraw(Statistic: null), 0);

        var ownSettings = settings with { Seed = random.Next() };
        var (fits, evaluations) = SmallSweep.Run(cohort, Cell, ownSettings, Restarts, cancellation);
        if (fits.Any(fit => fit.Stop != StopReason.Converged))
            return Result(new NullDraw(Statistic: null), evaluations);

        return Result(new NullDraw(Statistic(fits[0].LogLikelihood, fits[1].LogLikelihood)), evaluations);
    }

    protected override string Describe() => $"null/{Digest(Point)}/{Index}";
}
