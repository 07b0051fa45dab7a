using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Analyses.Results;

/// <summary>One hazard ratio of a covariate that has a shape term, in raw units.</summary>
/// <param name="Value">The covariate's value.</param>
/// <param name="Reference">The value that it is compared with.</param>
/// <param name="From">For a fade, when the period begins.</param>
/// <param name="To">And when it ends.</param>
/// <param name="Ratio">The hazard ratio with its 95% interval.</param>
internal sealed record ShapePoint(double Value, double Reference, double? From, double? To, Estimate Ratio);

/// <summary>A covariate's effect in one class: against its own value, or for a fade against time.</summary>
/// <param name="Class">The class, counted from 1.</param>
/// <param name="PartnerValue">For a pair, the value of the other covariate.</param>
/// <param name="Points">Enough to draw it.</param>
/// <param name="Landmarks">A few to tabulate.</param>
internal sealed record ShapeLine(
    int Class,
    double? PartnerValue,
    IReadOnlyList<ShapePoint> Points,
    IReadOnlyList<ShapePoint> Landmarks
);

/// <summary>What one shape term means.</summary>
/// <param name="Term">The term.</param>
/// <param name="Covariate">The covariate whose effect is shown.</param>
/// <param name="Partner">A pair's other covariate.</param>
/// <param name="IsPerUnit">For a fade: whether its ratios hold for one unit more, from any value.</param>
/// <param name="Lines">One for each class, and each value of the partner.</param>
internal sealed record ShapeEffect(
    NamedTerm Term,
    string Covariate,
    string? Partner,
    bool IsPerUnit,
    IReadOnlyList<ShapeLine> Lines
);

/// <summary>
/// Turns shape terms into hazard ratios. Each holds the covariate's whole effect: its β, and all its terms. The other
/// covariates stay at their medians, and where time is not the axis, a fade counts by its mean over the periods.
/// </summary>
internal sealed class ShapeEffects
{
    // A line is drawn between these quantiles of its covariate, in so many steps.
    private const double LowEnd = 0.025;
    private const double HighEnd = 0.975;
    private const int Steps = 40;

    private static readonly double[] LandmarkLevels = [0.1, 0.25, 0.5, 0.75, 0.9];

    private readonly FittedModel fitted;
    private readonly DataSummary data;
    private readonly ShapeBasis shapes;

    // The standardised values of the covariates that have a term.
    private readonly Dictionary<int, Tally> sorted;

    private ShapeEffects(FittedModel fitted, Cohort cohort, DataSummary data)
    {
        this.fitted = fitted;
        this.data = data;
        shapes = fitted.Model.Shape.ShapeTerms;
        var covariates = shapes.Terms.SelectMany(columns => columns.Term.Covariates).Distinct();
        sorted = covariates.ToDictionary(j => j, cohort.ValuesOf);
    }

    private Layout Layout => fitted.Model.Layout;

    public static List<ShapeEffect> Compute(FittedModel fitted, Cohort cohort, DataSummary data)
    {
        var effects = new ShapeEffects(fitted, cohort, data);
        return [.. effects.shapes.Terms.Select(columns => effects.Describe(columns.Term))];
    }

    private ShapeEffect Describe(ShapeTerm term)
    {
        // A covariate with two values makes a poor axis, and a natural partner.
        var swaps = HasTwoValues(term.Covariate) && !HasTwoValues(term.Partner);
        var (covariate, partner) = swaps ? (term.Partner, term.Covariate) : (term.Covariate, term.Partner);
        var isCurved = shapes.Terms.Any(other => other.Term.Slot == term.Slot with { Kind = ShapeKind.Curve });

        List<ShapeLine> lines = [];
        for (var l = 0; l < Layout.Shape.Classes; l++)
        {
            var contrast = new Contrast(l, term.Risk, covariate, Medians());
            if (term.Kind == ShapeKind.Fade)
                lines.Add(AgainstTime(contrast, isCurved));
            else if (term.Kind == ShapeKind.Curve)
                lines.Add(AgainstValue(contrast, partnerValue: null));
            else
                lines.AddRange(Extremes(partner).Select(value => AtPartner(contrast, partner, value)));
        }

        var partnerName = term.Kind == ShapeKind.Pair ? data.Covariates[partner].Name : null;
        var isPerUnit = term.Kind == ShapeKind.Fade && !isCurved;
        return new ShapeEffect(
            NamedTerm.From(term, data),
            data.Covariates[covariate].Name,
            partnerName,
            isPerUnit,
            lines
        );
    }

    /// <summary>
    /// For one unit more. Along a curve that would depend on where, so there it is between the quartiles.
    /// </summary>
    private ShapeLine AgainstTime(Contrast contrast, bool isCurved)
    {
        var j = contrast.Covariate;
        var reference = isCurved ? Quantile(j, 0.25) : Reference(j);
        var value = isCurved ? Quantile(j, 0.75) : reference + 1 / data.Covariates[j].Sd;
        if (value == reference)
            (reference, value) = (Quantile(j, LowEnd), Quantile(j, HighEnd));

        double[] ends = [data.Origin, .. shapes.Periods.Cuts, data.LastTime];
        List<ShapePoint> points = [];
        for (var m = 0; m < shapes.Periods.Count; m++)
        {
            var ratio = Ratio(contrast, value, reference, m);
            points.Add(new ShapePoint(Raw(j, value), Raw(j, reference), ends[m], ends[m + 1], ratio));
        }

        return new ShapeLine(contrast.LatentClass + 1, PartnerValue: null, points, points);
    }

    private ShapeLine AtPartner(Contrast contrast, int partner, double value)
    {
        double[] others = [.. contrast.Others];
        others[partner] = value;
        return AgainstValue(contrast with { Others = others }, Raw(partner, value));
    }

    private ShapeLine AgainstValue(Contrast contrast, double? partnerValue)
    {
        var j = contrast.Covariate;
        var reference = Reference(j);
        double[] landmarks = [.. LandmarkLevels.Select(level => Quantile(j, level)).Union(Extremes(j)).Order()];
        var from = Math.Min(landmarks[0], Quantile(j, LowEnd));
        var to = Math.Max(landmarks[^1], Quantile(j, HighEnd));
        var steps = Enumerable.Range(0, Steps + 1).Select(step => double.Lerp(from, to, (double)step / Steps));
        var values = HasTwoValues(j) ? landmarks : steps.Union(landmarks).Order().AsEnumerable();
        var points = values.Select(Point).DistinctBy(point => point.Value);
        return new ShapeLine(contrast.LatentClass + 1, partnerValue, [.. points], [.. landmarks.Select(Point)]);

        ShapePoint Point(double value) =>
            new(Raw(j, value), Raw(j, reference), null, null, Ratio(contrast, value, reference, period: null));
    }

    private Estimate Ratio(Contrast contrast, double value, double reference, int? period)
    {
        double[] LogRatio(double[] point) =>
            [LogHazard(point, contrast, value, period) - LogHazard(point, contrast, reference, period)];

        var logRatio = LogRatio(fitted.Point)[0];
        var error = fitted.Covariance?.StandardErrors(LogRatio, fitted.Point)[0] ?? double.NaN;
        var margin = ParameterCovariance.Z95 * error;
        return new Estimate(Math.Exp(logRatio), Math.Exp(logRatio - margin), Math.Exp(logRatio + margin));
    }

    private double LogHazard(double[] point, Contrast contrast, double value, int? period)
    {
        double[] z = [.. contrast.Others];
        z[contrast.Covariate] = value;
        var shifts = new double[shapes.Periods.Count];
        shapes.WriteShifts(Layout.Gamma(point), z, contrast.Risk, shifts);
        var shift = period is null ? shifts.Average() : shifts[period.Value];
        return Layout.Evaluate(point, Layout.HazardForm(contrast.LatentClass, contrast.Risk), z) + shift;
    }

    /// <summary>A covariate without a term cancels from every ratio, so any value will do for it.</summary>
    private double[] Medians() =>
        [.. Enumerable.Range(0, data.Covariates.Count).Select(j => sorted.ContainsKey(j) ? Quantile(j, 0.5) : 0)];

    /// <summary>The median, or the lower of two values, which is a factor's reference level.</summary>
    private double Reference(int j) => HasTwoValues(j) ? sorted[j].Least : Quantile(j, 0.5);

    /// <summary>A low and a high value: the outer deciles, or else the least and the greatest.</summary>
    private double[] Extremes(int j)
    {
        double[] deciles = [Quantile(j, LandmarkLevels[0]), Quantile(j, LandmarkLevels[^1])];
        return deciles[0] < deciles[1] ? deciles : [sorted[j].Least, sorted[j].Greatest];
    }

    private bool HasTwoValues(int j) => !sorted[j].Values.ContainsAnyExcept(sorted[j].Least, sorted[j].Greatest);

    private double Quantile(int j, double level) => sorted[j].Quantile(level);

    private double Raw(int j, double z) => data.Covariates[j].Unstandardise(z);

    /// <summary>
    /// Whose hazards are compared: they differ in one covariate, and have these values of the others.
    /// </summary>
    private sealed record Contrast(int LatentClass, int Risk, int Covariate, double[] Others);
}
