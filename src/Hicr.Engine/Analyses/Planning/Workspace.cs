using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>Runs work items on one cohort, from any number of threads.</summary>
internal sealed class Workspace(Cohort cohort)
{
    private readonly DesignCache cache = new(cohort);
    private readonly Lazy<DesignCache> sampleCache = new(() => new DesignCache(SearchSample.Draw(cohort)));

    static Workspace() => MathNet.Numerics.Control.UseSingleThread();

    public Cohort Cohort => cohort;

    public Model ModelOf(Cell cell) =>
        ModelCatalog
            .Find(cell.Model)
            .Create(new ModelShape(cell.Classes, cohort.Risks.Count, cohort.Covariates.Count, cache.BasisOf(cell)));

    public PsiObjective ObjectiveOf(Cell cell, Prior prior, CancellationToken cancellation = default) =>
        new(ModelOf(cell), cache.DesignOf(cache.BasisOf(cell)), prior, cancellation);

    public ItemResult Run(WorkItem item, ItemSettings settings, CancellationToken cancellation) =>
        item switch
        {
            ResampleItem resample => Resample.Run(this, resample, settings, cancellation),
            NullItem drawn => NullCohort.Run(this, drawn, settings, cancellation),
            FoldItem fold => FoldSplit.Run(this, fold, settings, cancellation),
            _ => RunOnOwnRows(item, settings, cancellation),
        };

    private ItemResult RunOnOwnRows(WorkItem item, ItemSettings settings, CancellationToken cancellation)
    {
        var model = ModelOf(item.Cell);
        var objective = new PsiObjective(
            model,
            (item.OnSample ? sampleCache.Value : cache).DesignOf(model.Shape.Basis),
            settings.Prior,
            cancellation
        );
        var random = RandomStreams.Create(settings.Seed, item.Key);
        var search = new LocalSearch(
            objective,
            settings.Optimizer,
            random,
            (item as DerivedItem)?.Bar ?? double.PositiveInfinity
        );
        var (fit, values) = item switch
        {
            StartItem start => (search.Descend(search.RandomStart(start.Restart)), []),
            DerivedItem derived => (
                search.Descend(
                    objective.Model.Derive(
                        ModelOf(derived.From),
                        derived.Point,
                        Move.FromVariant(derived.Variant),
                        random
                    )
                ),
                []
            ),
            PolishItem polish => Summarise(Refinement.Polish(objective, polish.Point, search)),
            ProbeItem probe => (
                (Fit?)null,
                Probes.Run(
                    Enumerable.Range(0, probe.Refinement).Aggregate(objective, (last, _) => last.Refined() ?? last),
                    probe.Point,
                    probe.Method,
                    probe.FirstAxis,
                    probe.Axes
                )
            ),
            _ => throw new NotSupportedException($"Unknown work item {item.Key}."),
        };
        return new ItemResult(item.Key, fit, values, objective.Evaluations);
    }

    /// <summary>A polished fit's values are its relative entropy, its refinement and the error of that, and then its class weights.</summary>
    private (Fit?, double[]) Summarise(Refinement polished)
    {
        var (objective, fit, level, error) = polished;
        var classes = objective.Model.Shape.Classes;
        var uncertainty =
            classes == 1
                ? 0
                : objective.ClassProbabilities(fit.Point).Sum(column => column.Sum(p => p > 0 ? -p * Math.Log(p) : 0))
                    / (cohort.Rows * Math.Log(classes));
        return (fit, [1 - uncertainty, level, error, .. objective.Model.ClassWeights(fit.Point, cohort)]);
    }
}
