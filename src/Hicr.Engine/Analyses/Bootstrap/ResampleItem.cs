using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Resampling;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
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
/// The model at <paramref name="Point"/>, fitted again to people drawn with replacement. The resample keeps the
/// original's scaling and knots, so that its parameters mean the same.
/// </summary>
internal sealed record ResampleItem(Cell Cell, double[] Point, int Index) : WorkItem<Refit>(Cell)
{
    private const int RandomStarts = 3;

    public override double Cost => (1 + RandomStarts) * Cell.Cost;

    /// <summary>The times at which curves get intervals: those of curves.csv.</summary>
    public static double[] Times(Cohort cohort) => TimeGrid.RoundTimes(cohort.Origin, cohort.Time.Max());

    /// <summary>The whole cohort's decontaminated survival, as [risk][time].</summary>
    public static double[][] Survival(FittedModel fitted, Cohort cohort, double[] times, Cores cores)
    {
        var withoutBands = fitted with { Covariance = null };
        var curves = GroupCurves.Compute(withoutBands, cohort, [Population.Everybody], times, cores)[0];
        var survival = Vectors.Zeros(fitted.Model.Shape.Risks, times.Length);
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
        var resample = DrawWithReplacement(workspace.Cohort.Imputations[Imputation], random);
        if (resample.Events.Contains(0))
            return Result(Refit.Failed, 0);

        var model = workspace.ModelOf(Cell);
        var design = new Design(new RowBlocks(resample), model.Shape.Basis);
        var objective = new PsiObjective(model, design, settings.Prior, cancellation: cancellation);
        var found = Search(objective, settings.Optimizer, random);
        var fit = found with { Point = ClassMatching.Align(objective, Point, found.Point) };

        var weights = model.ClassWeights(fit.Point, resample);
        var survival = Survival(
            new FittedModel(model, fit.Point, null),
            resample,
            Times(workspace.Cohort),
            new Cores(1, cancellation)
        );
        return Result(new Refit(fit, weights, survival), objective.Evaluations);
    }

    protected override string Describe() => $"resample/{Digest(Point)}/{Index}";

    private static Cohort DrawWithReplacement(Cohort cohort, Random random)
    {
        var rowOfPerson = cohort.RowOfEachPerson();
        var rows = Array.ConvertAll(rowOfPerson, _ => rowOfPerson[random.Next(rowOfPerson.Length)]);
        if (cohort.Frequencies is null)
            return cohort.Subset(rows);

        var draws = new double[cohort.Rows];
        foreach (var row in rows)
            draws[row]++;
        return (cohort with { Frequencies = draws }).Subset(cohort.RowsWhere(row => draws[row] > 0));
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
}
