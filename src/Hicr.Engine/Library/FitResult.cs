using System.Globalization;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine;

/// <summary>The model that won a sweep.</summary>
public sealed class FitResult
{
    private readonly AnalysisResult result;
    private readonly FittedModel fitted;

    internal FitResult(Analysis analysis) => (result, fitted, ClassProbabilities) = analysis;

    /// <summary>The model's name, such as <c>latent-class</c>.</summary>
    public string Model => result.Best.Model;

    /// <summary>Its score Ψ. Lower is better.</summary>
    public double Psi => result.Best.Psi;

    /// <summary>Each class's share of the cohort. There are as many as the model has classes.</summary>
    public IReadOnlyList<double> Weights => result.Best.Weights;

    /// <summary>Each person's probability of each class, given their outcome, as [class][person].</summary>
    public IReadOnlyList<IReadOnlyList<double>> ClassProbabilities { get; }

    /// <summary>The reasons to doubt the result, each as its code, a colon and a message.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. result.Warnings.Select(warning => $"{warning.Code}: {warning.Message}")];

    /// <summary>The hazard ratio for one unit of a covariate.</summary>
    /// <param name="latentClass">The class, counted from 1.</param>
    /// <param name="risk">The risk's number among the outcomes.</param>
    /// <param name="covariate">The covariate's name, or <c>(frailty)</c> to compare the class with class 1.</param>
    public Interval HazardRatio(int latentClass, int risk, string covariate) =>
        result.Best.Coefficients.FirstOrDefault(one =>
            one.Class == latentClass && one.Risk == result.Data.Risks[Place(risk)] && one.Term == covariate
        )
            is { } found
            ? new Interval(found.HazardRatio ?? double.NaN, found.Low ?? double.NaN, found.High ?? double.NaN)
            : throw new InputException($"The model has no class {latentClass}, or no covariate '{covariate}'.");

    /// <summary>A person's chance of being free of a risk at a time, if it were the only risk.</summary>
    /// <param name="covariates">A value for each of the cohort's covariates.</param>
    /// <param name="risk">The risk's number among the outcomes.</param>
    /// <param name="time">Past the cohort's follow-up, the answer is extrapolated.</param>
    public Interval DecontaminatedSurvival(IReadOnlyDictionary<string, double> covariates, int risk, double time) =>
        Predict(CurveKind.DecontaminatedSurvival, covariates, risk, time);

    /// <summary>A person's chance of having met a risk by a time, with the other risks at work.</summary>
    /// <inheritdoc cref="DecontaminatedSurvival" path="/param"/>
    public Interval CumulativeIncidence(IReadOnlyDictionary<string, double> covariates, int risk, double time) =>
        Predict(CurveKind.CumulativeIncidence, covariates, risk, time);

    private Interval Predict(CurveKind kind, IReadOnlyDictionary<string, double> covariates, int risk, double time)
    {
        var data = result.Data;
        if (!(time >= data.Origin && time < 1e30))
            throw new InputException($"The time must be a number from {data.Origin} up.");
        double[][] z =
        [
            .. data.Covariates.Select(one =>
                covariates.TryGetValue(one.Name, out var value) && double.IsFinite(value)
                    ? new[] { one.Standardise(value) }
                    : throw new InputException($"The covariate '{one.Name}' needs a finite value.")
            ),
        ];
        var (value, low, high) = PersonCurves
            .Predict(fitted, new Cohort([0], [0], z, data.Risks, data.Covariates), [time], Cores.One)
            .Single()
            .At(kind, Place(risk), 0);
        return new Interval(value, low, high);
    }

    private int Place(int risk) =>
        result.Data.Risks.ToList().IndexOf(risk.ToString(CultureInfo.InvariantCulture)) is >= 0 and var place
            ? place
            : throw new InputException($"The cohort has no risk {risk}.");
}
