using System.Diagnostics.CodeAnalysis;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Results;

/// <summary>Rebuilds the winning model from result.json, which takes no cohort.</summary>
internal static class StoredModel
{
    /// <summary>The winner's cell, for more work on it. Its terms are given by now, and so have no price.</summary>
    /// <exception cref="InputException">The result's parts do not fit together.</exception>
    public static Cell WinningCell(AnalysisResult result)
    {
        List<ShapeTerm?> terms = [.. result.Best.Terms.Select(term => term?.ToTerm(result.Data))];
        Require(!terms.Contains(null));
        var set = new TermSet(terms.OfType<ShapeTerm>(), priceOfEach: 0);
        Require(set.Terms.SequenceEqual(terms.OfType<ShapeTerm>()));
        return result.Best.PlaceInGrid() with { Heap = result.Heap?.Time, Terms = set };
    }

    /// <exception cref="InputException">The result's parts do not fit together.</exception>
    public static FittedModel Restore(AnalysisResult result)
    {
        var data = result.Data;
        var best = result.Best;
        Require(best.Classes >= 1 && best.BaseHazards is [{ KnotTimes.Count: > 0 }, ..]);
        var cell = WinningCell(result);
        var shapes = cell.Terms.IsEmpty ? ShapeBasis.None : best.ShapeColumns?.ToBasis(cell.Terms);
        Require(shapes is not null);

        var shape = ModelShape.For(best.Classes, data.Risks.Count, data.Covariates, RestoreBasis(result)) with
        {
            ShapeTerms = shapes,
        };
        var model = ModelCatalog.Find(best.Model).Create(shape);

        var size = model.Layout.Size;
        Require(best.Point.Length == size);
        Require(
            best.ImputedPoints is null
                || (best.ImputedPoints.Count > 1 && best.ImputedPoints.All(point => point?.Length == size))
        );
        var fitted = new FittedModel(model, best.Point, null) { ImputedPoints = best.ImputedPoints ?? [] };
        if (best.PointCovariance is not { } covariance)
            return fitted;

        Require(covariance.Length == size && covariance.All(row => row?.Length == size));
        return fitted with { Covariance = new ParameterCovariance(covariance) };
    }

    /// <summary>The model as it was applied to its own cohort, whose bands allow for who was sampled.</summary>
    public static FittedModel RestoreOn(Cohort cohort, AnalysisResult result, CancellationToken cancellation)
    {
        var fitted = Restore(result);
        if (cohort.SamplingWeights is null || fitted.Covariance is null)
            return fitted;

        if (fitted.Model.Refined() is not null && result.Best.Refinement is null)
        {
            throw new InputException(
                "This result of an earlier version lacks something that the bands of a weighted Gaussian model need. "
                    + "Run the same hicr fit again."
            );
        }

        // The result holds the sandwich, and the influences need the plain curvature.
        var settings = result.Settings;
        var objective = new Workspace(cohort)
            .ObjectiveOf(WinningCell(result), settings.Prior, cancellation: cancellation)
            .Refined(result.Best.Refinement ?? 0);
        var point = fitted.InImputation(0).Point;
        var rows = Probes.Run(objective, point, settings.Errors, firstAxis: 0, axes: point.Length);
        var curvature = Probes.Curvature(settings.Errors, rows, point.Length);
        var inverse = ParameterCovariance.FromCurvature(curvature, fitted.Model, point);
        return inverse is null ? fitted : fitted with { Influences = Influences.Compute(objective, point, inverse) };
    }

    /// <summary>All the base hazards of a stratum have the same knots.</summary>
    private static Basis RestoreBasis(AnalysisResult result)
    {
        var best = result.Best;
        var heap = result.Heap?.Time;
        if (!result.Data.IsStratified)
            return Basis.FromKnots(best.Baseline, [.. best.BaseHazards[0].KnotTimes], result.Data.Origin, heap);

        List<Basis> strata = [];
        foreach (var level in result.Data.Strata!.Levels)
        {
            var hazard = best.BaseHazards.FirstOrDefault(hazard => hazard.Stratum == level.Name);
            Require(hazard is { KnotTimes.Count: > 0 });
            var ownHeap = hazard.Jump is null ? null : heap;
            strata.Add(Basis.FromKnots(best.Baseline, [.. hazard.KnotTimes], level.OriginIn(result.Data), ownHeap));
        }

        return Basis.FromStrata(best.Baseline, [.. strata], result.Data.Origin, heap);
    }

    private static void Require([DoesNotReturnIf(false)] bool holds)
    {
        if (!holds)
        {
            throw new InputException(
                "The stored model is damaged: its parameters do not match its classes, risks and covariates."
            );
        }
    }
}
