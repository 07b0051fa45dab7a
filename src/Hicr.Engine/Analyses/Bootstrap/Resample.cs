using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Resampling;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Analyses.Bootstrap;

/// <summary>One resample of the bootstrap. It keeps the original's scaling and knots, so that its parameters mean the same.</summary>
internal static class Resample
{
    private const int RandomStarts = 3;

    /// <summary>The times at which curves get intervals: those of curves.csv.</summary>
    public static double[] Times(Cohort cohort) => TimeGrid.RoundTimes(cohort.Origin, cohort.Time.Max());

    /// <summary>The class weights, and then the cohort's decontaminated survival as [risk][time].</summary>
    public static double[] Quantities(Model model, double[] point, Cohort cohort, double[] times, Cores cores)
    {
        var curves = GroupCurves.Compute(
            new FittedModel(model, point, null),
            cohort,
            [Population.Everybody],
            times,
            cores
        )[0];
        return
        [
            .. model.ClassWeights(point, cohort),
            .. Enumerable
                .Range(0, model.Shape.Risks)
                .SelectMany(r => times.Select((_, t) => curves[CurveKind.DecontaminatedSurvival, r, t])),
        ];
    }

    /// <summary>The result has no fit if the resample lacks one of the risks.</summary>
    public static ItemResult Run(
        Workspace workspace,
        ResampleItem item,
        ItemSettings settings,
        CancellationToken cancellation
    )
    {
        var (random, model) = (RandomStreams.Create(settings.Seed, item.Key), workspace.ModelOf(item.Cell));
        var cohort = workspace.Cohort.Subset([
            .. Enumerable.Range(0, workspace.Cohort.Rows).Select(_ => random.Next(workspace.Cohort.Rows)),
        ]);
        if (cohort.Events.Contains(0))
            return new ItemResult(item.Key, null, [], 0);

        var objective = new PsiObjective(
            model,
            new Design(new RowBlocks(cohort), model.Shape.Basis),
            settings.Prior,
            cancellation
        );
        var search = new LocalSearch(objective, settings.Optimizer, random);
        var starts = Enumerable
            .Range(0, model.Shape.Classes > 1 ? RandomStarts : 0)
            .Select(search.RandomStart)
            .Prepend(model.Derive(model, item.Point, default, random));
        var fit = Refinement
            .Polish(objective, starts.Select(search.Descend).MinBy(found => found.Psi)!.Point, search)
            .Fit;
        if (model is MixtureModel mixture)
        {
            var (order, classes) = (
                ClassMatching.Match(objective.ClassProbabilities(item.Point), objective.ClassProbabilities(fit.Point)),
                mixture.Unpack(fit.Point)
            );
            fit = fit with { Point = mixture.Pack([.. order.Select(l => classes[l])]) };
        }

        return new ItemResult(
            item.Key,
            fit,
            Quantities(model, fit.Point, cohort, Times(workspace.Cohort), new Cores(1, cancellation)),
            objective.Evaluations
        );
    }
}
