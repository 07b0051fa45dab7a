using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Tests.Models;

/// <summary>
/// Compares a fit with the design that its cohort was drawn from, which has one covariate and constant base hazards.
/// Every estimate must be within three error bars of the truth, and no error bar may be wider than the data warrant.
/// </summary>
internal sealed class Recovery(CohortDesign design, Cohort cohort, Analysis analysis)
{
    private BestModel Best => analysis.Result.Best;

    private Model Model => analysis.Fitted.Model;

    private Covariate Z => cohort.Covariates[0];

    public void AssertRecovered()
    {
        var objective = new Workspace(cohort).ObjectiveOf(Best.PlaceInGrid(), Prior.Gaussian);

        // A Gaussian model's first quadrature is good enough to search with, but not for a curvature.
        while (objective.Refined() is { } finer)
            objective = finer;

        List<Quantity> quantities = [.. Coefficients(), .. Rates(), .. Weights(), .. Spreads()];
        Assert.All(quantities, quantity =>
        {
            Assert.Equal(quantity.Truth, quantity.Estimate, 3 * quantity.Error!.Value);
            var profileError = ProfileError(quantity, objective);
            Assert.Equal(profileError, quantity.Error.Value, 0.02 * profileError);
        });
    }

    private IEnumerable<Quantity> Coefficients()
    {
        for (var l = 0; l < design.Classes.Length; l++)
        {
            for (var r = 0; r < design.Risks.Length; r++)
            {
                var places = Model.Layout.HazardForm(l, r);
                var trueSlope = design.Classes[l].Beta[r][0] * Z.Sd;
                yield return Coefficient(l, r, Z.Name, trueSlope, places[1]);

                var isFrailtyFixed = places[0] < 0;
                if (!isFrailtyFixed)
                    yield return Coefficient(l, r, Covariate.Frailty, Level(l, r) - Level(0, r), places[0]);
            }
        }
    }

    private Quantity Coefficient(int l, int r, string term, double truth, int place)
    {
        var reported = Best.Coefficients.Single(coefficient =>
            coefficient.Class == l + 1 && coefficient.Risk == cohort.Risks[r] && coefficient.Term == term
        );
        return new Quantity($"{term}, class {l}, risk {r}", truth, reported.Beta, reported.Se, point => point[place]);
    }

    private IEnumerable<Quantity> Rates()
    {
        var classesHaveOwnRates = design.Classes.Any(latentClass => latentClass.Risks is not null);
        Assert.Equal(design.Risks.Length * (classesHaveOwnRates ? design.Classes.Length : 1), Best.BaseHazards.Count);
        foreach (var hazard in Best.BaseHazards)
        {
            var l = (hazard.Class ?? 1) - 1;
            var r = cohort.Risks.ToList().IndexOf(hazard.Risk);
            var truth = (design.Classes[l].Risks ?? design.Risks)[r].Rate * Math.Exp(Level(l, r));
            yield return new Quantity($"rate, class {l}, risk {r}", truth, hazard.Xi[0], hazard.XiSe[0], point =>
                Model.Layout.Rates(point, l, r)[0]
            );
        }
    }

    private IEnumerable<Quantity> Weights()
    {
        if (design.Classes.Length == 1)
        {
            Assert.Equal([1.0], Best.Weights);
        }
        else if (design.Classes[1].WeightSlopes is [var trueSlope])
        {
            var odds = Assert.Single(Best.Memberships);
            var place = Model.WeightForms[0][1];
            yield return new Quantity("log odds ratio", trueSlope * Z.Sd, odds.Beta, odds.Se, point => point[place]);
        }
        else
        {
            yield return new Quantity("weight", design.Classes[0].Weight, Best.Weights[0], Best.WeightsSe![0], point =>
                Model.ClassWeights(point, cohort)[0]
            );
        }
    }

    private IEnumerable<Quantity> Spreads()
    {
        // The bound is exact only without spread, where a spread is on the edge of its range and has no error bar.
        if (Best.IsBound)
            yield break;

        var variances = TrueVariances();
        Assert.Equal(variances.Length, Best.Spreads.Count);
        foreach (var (i, spread) in Best.Spreads.Index())
        {
            var r = cohort.Risks.ToList().IndexOf(spread.Risk);
            var place = r * Model.Shape.Terms + (spread.Term == Covariate.Frailty ? 0 : 1);
            yield return new Quantity($"spread {i}", Math.Sqrt(variances[i]), spread.Sd, spread.Se, point =>
                Model.Spreads(point)[place]
            );
        }
    }

    /// <summary>The variance between people of each coefficient that varies, risk by risk.</summary>
    private double[] TrueVariances()
    {
        if (design.Covariance is { } covariance)
            return [.. covariance.Select((row, i) => row[i])];
        return [.. design.Risks.Select(risk => risk.GammaVariance).Where(variance => variance > 0)];
    }

    /// <summary>A class's true log relative hazard at the cohort's mean covariate, which is the fit's origin.</summary>
    private double Level(int l, int r) => (design.Classes[l].Frailty?[r] ?? 0) + design.Classes[l].Beta[r][0] * Z.Mean;

    /// <summary>
    /// The standard error σ that the likelihood implies: moving a quantity by δ, with the other parameters following at
    /// the least cost, raises Ψ by δ²/2σ². That cheapest direction is C·∇q. Only the direction comes from the fit's
    /// covariance C, so a C of the wrong size cannot change σ.
    /// </summary>
    private double ProfileError(Quantity quantity, PsiObjective objective)
    {
        var optimum = CreateVector.DenseOfArray(Best.Point);
        var gradient = CreateVector.Dense(optimum.Count, i => Derivative(quantity, i));
        var direction = CreateMatrix.DenseOfRowArrays(Best.PointCovariance!) * gradient;

        // Short enough for Ψ to be quadratic, and long enough to be far above rounding.
        var shift = 0.05 * quantity.Error!.Value;
        var step = direction * (shift / (gradient * direction));
        var meanRise = (Psi(optimum + step) + Psi(optimum - step)) / 2 - Psi(optimum);
        return shift / Math.Sqrt(2 * meanRise);

        double Psi(Vector<double> point) => objective.Evaluate(point.ToArray(), []);
    }

    private double Derivative(Quantity quantity, int parameter)
    {
        const double Step = 1e-6;
        double[] moved = [.. Best.Point];
        moved[parameter] += Step;
        return (quantity.ValueAt(moved) - quantity.ValueAt(Best.Point)) / Step;
    }

    /// <summary>A reported estimate with its error bar, its true value, and its value at other parameters.</summary>
    private sealed record Quantity(
        string Name,
        double Truth,
        double Estimate,
        double? Error,
        Func<double[], double> ValueAt
    );
}
