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

    internal FitResult(Analysis analysis)
    {
        result = analysis.Result;
        fitted = analysis.Fitted;
        ClassProbabilities = analysis.ClassProbabilities;
    }

    /// <summary>The model's name, such as <c>latent-class</c>.</summary>
    public string Model => result.Best.Model;

    /// <summary>Its score Ψ. Lower is better.</summary>
    public double Psi => result.Best.Psi;

    /// <summary>
    /// What the data say of classes: <c>supported</c>, <c>unsettled</c>, <c>explained</c> (by shape terms) or
    /// <c>none</c>. Null unless models were fitted both with and without classes.
    /// </summary>
    public string? Verdict => result.Verdict is { } verdict ? Names.Spell(verdict.Classes) : null;

    /// <summary>The best Ψ without classes less the best with them. NaN if there is no verdict.</summary>
    public double Lead => result.Verdict?.Lead ?? double.NaN;

    /// <summary>The model's shape terms, each after the number of its risk, such as <c>2: fade(age)</c>.</summary>
    public IReadOnlyList<string> Shapes => [.. result.Best.Terms.Select(term => $"{term.Risk}: {term}")];

    /// <summary>Each class's share of the cohort. There are as many as the model has classes.</summary>
    public IReadOnlyList<double> Weights => result.Best.Weights;

    /// <summary>Each person's probability of each class, given their outcome, as [class][person].</summary>
    public IReadOnlyList<IReadOnlyList<double>> ClassProbabilities { get; }

    /// <summary>The reasons to doubt the result, each as its code, a colon and a message.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. result.Warnings.Select(warning => $"{warning.Code}: {warning.Message}")];

    /// <summary>
    /// The hazard ratio for one unit of a covariate. If the covariate has one of the <see cref="Shapes"/> for the risk,
    /// this is only its average effect.
    /// </summary>
    /// <param name="latentClass">The class, counted from 1.</param>
    /// <param name="risk">The risk's number among the outcomes.</param>
    /// <param name="covariate">The covariate's name, or <c>(frailty)</c> to compare the class with class 1.</param>
    public Interval HazardRatio(int latentClass, int risk, string covariate)
    {
        var riskName = result.Data.Risks[RiskIndex(risk)];
        var found = result.Best.Coefficients.FirstOrDefault(coefficient =>
            coefficient.Class == latentClass && coefficient.Risk == riskName && coefficient.Term == covariate
        );
        if (found is null)
            throw new InputException($"The model has no class {latentClass}, or no covariate '{covariate}'.");
        return new Interval(found.HazardRatio ?? double.NaN, found.Low ?? double.NaN, found.High ?? double.NaN);
    }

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
        if (!(time >= data.Origin && time < CohortCheck.MaxTime))
            throw new InputException($"The time must be a number from {data.Origin} up.");

        var curves = PersonCurves.Predict(fitted, CohortOfOne(covariates), [time], Cores.One).Single();
        var estimate = curves.At(kind, RiskIndex(risk), time: 0);
        return new Interval(estimate.Value, estimate.Low, estimate.High);
    }

    /// <summary>One person on the model's scaling. A prediction reads neither their time nor their outcome.</summary>
    private Cohort CohortOfOne(IReadOnlyDictionary<string, double> values)
    {
        var data = result.Data;
        var z = new double[data.Covariates.Count][];
        foreach (var (j, covariate) in data.Covariates.Index())
        {
            if (!values.TryGetValue(covariate.Name, out var value) || !double.IsFinite(value))
                throw new InputException($"The covariate '{covariate.Name}' needs a finite value.");
            z[j] = [covariate.Standardise(value)];
        }
        return new Cohort(Time: [0], Outcome: [0], z, data.Risks, data.Covariates);
    }

    private int RiskIndex(int risk)
    {
        var index = result.Data.Risks.ToList().IndexOf(risk.ToString(CultureInfo.InvariantCulture));
        if (index < 0)
            throw new InputException($"The cohort has no risk {risk}.");
        return index;
    }
}
