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
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Analyses.Bootstrap;

/// <summary>The model fitted to one resample.</summary>
/// <param name="Fit">The optimum, with its classes in the original's order. Null if a risk had no events.</param>
/// <param name="Weights">The classes' shares.</param>
/// <param name="Survival">The decontaminated survival, as [risk][time] at <see cref="ResampleItem.Times"/>.</param>
internal sealed record Refit(Fit? Fit, double[] Weights, double[][] Survival) : Finding
{
    public static Refit Failed { get; } = new(null, [], []);
}

/// <summary>
/// The model at <paramref name="Point"/>, fitted again to rows drawn with replacement. The resample keeps the
/// original's scaling and knots, so that its parameters mean the same.
/// </summary>
internal sealed record ResampleItem(Cell Cell, double[] Point, int Index) : WorkItem<Refit>(Cell)
{
    private const int RandomStarts = 3;

    public override double Cost => (1 + RandomStarts) * Cell.Cost;

    /// <summary>The times at which curves get intervals: those of curves.csv.</summary>
    public static double[] Times(Cohort cohort) => TimeGrid.RoundTimes(cohort.Origin, cohort.Time.Max());

    /// <summary>The whole cohort's decontaminated survival, as [risk][time].</summary>
    public static double[][] Survival(Model model, double[] point, Cohort cohort, double[] times, Cores cores)
    {
        var withoutBands = new FittedModel(model, point, null);
        var curves = GroupCurves.Compute(withoutBands, cohort, [Population.Everybody], times, cores)[0];
        var survival = Vectors.Zeros(model.Shape.Risks, times.Length);
        for (var risk = 0; risk < survival.Length; risk++)
        {
            for (var t = 0; t < times.Length; t++)
                survival[risk][t] = curves[CurveKind.DecontaminatedSurvival, risk, t];
        }
        return survival;
    }

    public override ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation)
    {
        var random = CreateRandom(settings);
        var resample = DrawWithReplacement(workspace.Cohort, random);
        if (resample.Events.Contains(0))
            return Result(Refit.Failed, 0);

        var model = workspace.ModelOf(Cell);
        var design = new Design(new RowBlocks(resample), model.Shape.Basis);
        var objective = new PsiObjective(model, design, settings.Prior, cancellation);
        var fit = MatchClasses(objective, Search(objective, settings.Optimizer, random));

        var weights = model.ClassWeights(fit.Point, resample);
        var survival = Survival(model, fit.Point, resample, Times(workspace.Cohort), new Cores(1, cancellation));
        return Result(new Refit(fit, weights, survival), objective.Evaluations);
    }

    protected override string Describe() => $"resample/{Digest(Point)}/{Index}";

    private static Cohort DrawWithReplacement(Cohort cohort, Random random)
    {
        var rows = new int[cohort.Rows];
        for (var i = 0; i < rows.Length; i++)
            rows[i] = random.Next(cohort.Rows);
        return cohort.Subset(rows);
    }

    /// <summary>Starts from the original fit and, if there are classes, from a few random points too.</summary>
    private Fit Search(PsiObjective objective, Optimizer optimizer, Random random)
    {
        var model = objective.Model;
        var search = new LocalSearch(objective, optimizer, random);
        var original = model.Derive(model, Point, new Move(MoveKind.Keep, 0), random);
        List<Fit> fits = [search.Descend(original)];
        if (Cell.Classes > 1)
        {
            for (var restart = 0; restart < RandomStarts; restart++)
                fits.Add(search.Descend(search.RandomStart(restart)));
        }

        var best = fits.MinBy(fit => Ranking.NaNLast(fit.Psi))!;
        return Refinement.Polish(objective, best.Point, search).Fit;
    }

    /// <summary>Undoes label switching: puts the fit's classes in the order of the original's.</summary>
    private Fit MatchClasses(PsiObjective objective, Fit fit)
    {
        if (objective.Model is not MixtureModel mixture)
            return fit;

        var order = ClassMatching.Match(objective.ClassProbabilities(Point), objective.ClassProbabilities(fit.Point));
        var classes = mixture.Unpack(fit.Point);
        return fit with { Point = mixture.Pack([.. order.Select(l => classes[l])]) };
    }
}
