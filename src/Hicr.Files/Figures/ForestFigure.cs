using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Output;
using Hicr.Files.Report;
using OxyPlot;

namespace Hicr.Files.Figures;

/// <summary>
/// The forest plot: hazard ratios by class and risk, beside those of Cox and Fine–Gray. Covariate j has the row
/// around y = −j, and x is log10 of the ratio.
/// </summary>
internal static class ForestFigure
{
    /// <summary>Intervals are cut at a ratio of 100, so that one wild interval cannot flatten the others.</summary>
    private const double MaxIntervalEnd = 2;

    /// <summary>Beyond 10³⁰⁰ a tick's value would overflow.</summary>
    private const double MaxAxisEnd = 300;

    // In pixels.
    private const int TitleAndAxisHeight = 95;
    private const int IntervalHeight = 11;
    private const int RowPadding = 12;

    private const string Caption =
        "Hazard ratios with 95% intervals. "
        + "So that they can share an axis, those marked SD are for one standard deviation of the covariate. "
        + "An interval that reaches the edge is cut off there.";

    /// <summary>The covariates that are 0 or 1 are drawn per unit, and the others per standard deviation.</summary>
    public static Figure Draw(AnalysisResult result, bool[] isIndicator, Labels labels)
    {
        Panel[] panels = [.. result.Data.Risks.Select(risk => RiskPanel(result, risk, isIndicator, labels))];
        var caption = result.Best.Terms.Count == 0 ? Caption : $"{Caption} {RatioText.IncompleteNote}";
        return new Figure("hazard-ratios", caption, panels) { Columns = Math.Min(2, panels.Length) };
    }

    private static Panel RiskPanel(AnalysisResult result, string risk, bool[] isIndicator, Labels labels)
    {
        var covariates = result.Data.Covariates;
        Series[] series = [.. ModelSeries(result, risk, isIndicator), .. ClassicalSeries(result, risk, isIndicator)];
        var x = RatioScale(series);
        var y = CovariateScale(result, risk, isIndicator, labels);
        var height = TitleAndAxisHeight + covariates.Count * (IntervalHeight * series.Length + RowPadding);
        var panel = new Panel(labels.RiskTitle(risk), x, y, height);

        var stripe = OxyColor.FromAColor(12, OxyColors.Black);
        for (var j = 0; j < covariates.Count; j += 2)
            panel.Shade(stripe, [(x.From, 0.5 - j), (x.To, 0.5 - j), (x.To, -0.5 - j), (x.From, -0.5 - j)]);

        // The line of no effect.
        panel.Line(new Pen(null, Pen.Grey, Width: 1), [(0, y.From), (0, y.To)]);

        for (var s = 0; s < series.Length; s++)
            DrawSeries(panel, series[s], depthInRow: (s + 1.0) / (series.Length + 1));
        return panel;
    }

    private static void DrawSeries(Panel panel, Series series, double depthInRow)
    {
        var intervalPen = series.Pen with { Label = null, Marker = MarkerType.None };
        foreach (var (j, ratio) in series.LogRatios.Index())
        {
            var y = 0.5 - j - depthInRow;
            panel.Line(intervalPen, [(ratio.Low, y), (ratio.High, y)]);
            panel.Line(series.Pen, [(ratio.Value, y)]);
        }
    }

    /// <summary>Holds a ratio of 1, every estimate, and every interval as far as it is drawn.</summary>
    private static Scale RatioScale(Series[] series)
    {
        List<double> shown = [-0.05, 0.05];
        foreach (var ratio in series.SelectMany(line => line.LogRatios).Where(ratio => double.IsFinite(ratio.Value)))
        {
            shown.Add(ratio.Value);
            double[] ends = [ratio.Low, ratio.High];
            shown.AddRange(ends.Where(double.IsFinite).Select(end => Math.Clamp(end, -MaxIntervalEnd, MaxIntervalEnd)));
        }

        var margin = 0.04 * (shown.Max() - shown.Min());
        var from = Math.Max(-MaxAxisEnd, shown.Min() - margin);
        var to = Math.Min(MaxAxisEnd, shown.Max() + margin);
        return Scale.Logarithmic("hazard ratio", from, to);
    }

    private static Scale CovariateScale(AnalysisResult result, string risk, bool[] isIndicator, Labels labels)
    {
        var covariates = result.Data.Covariates;
        List<Tick> ticks = [];
        foreach (var (j, covariate) in covariates.Index())
        {
            var name = labels.Term(covariate.Name) + (isIndicator[j] ? "" : " (SD)");
            var isIncomplete = result.Best.Terms.Any(term => term.BearsOn(risk, covariate.Name));
            ticks.Add(new Tick(-j, RatioText.Label(name, isIncomplete)));
        }

        return new Scale(null, 0.5 - covariates.Count, 0.5, ticks);
    }

    /// <summary>A series for each class. The model's β are per standard deviation.</summary>
    private static IEnumerable<Series> ModelSeries(AnalysisResult result, string risk, bool[] isIndicator)
    {
        double[] units = [.. result.Data.Covariates.Select((covariate, j) => isIndicator[j] ? 1 / covariate.Sd : 1)];
        var slopes = result.Best.Coefficients.Where(slope => slope.Risk == risk && slope.Term != Covariate.Frailty);
        foreach (var classSlopes in slopes.GroupBy(slope => slope.Class))
        {
            var label = result.Best.Classes == 1 ? "model" : $"class {classSlopes.Key}";
            var pen = Pen.Marked(classSlopes.Key - 1, label) with { Line = LineStyle.Solid };
            yield return new Series(
                pen,
                [.. classSlopes.Select((slope, j) => LogRatio(slope.Beta, slope.Se, units[j]))]
            );
        }
    }

    /// <summary>A series for Cox and one for Fine–Gray. Their β are per raw unit.</summary>
    private static IEnumerable<Series> ClassicalSeries(AnalysisResult result, string risk, bool[] isIndicator)
    {
        double[] units = [.. result.Data.Covariates.Select((covariate, j) => isIndicator[j] ? 1 : covariate.Sd)];
        foreach (var (index, method) in result.Classical.Methods().Index())
        {
            var pen =
                index == 0
                    ? new Pen(method.Name, Pen.Ink, Marker: MarkerType.Diamond, Width: 1.5)
                    : new Pen(method.Name, Pen.Grey, Marker: MarkerType.Triangle, Width: 1.5);
            var slopes = method.Coefficients.Where(slope => slope.Risk == risk);
            yield return new Series(pen, [.. slopes.Select((slope, j) => LogRatio(slope.Beta, slope.Se, units[j]))]);
        }
    }

    /// <summary>log10 of the hazard ratio exp(β·unit), with its 95% interval. What is unknown is NaN.</summary>
    private static Estimate LogRatio(double? beta, double? se, double unit)
    {
        var value = (beta ?? double.NaN) * unit / Math.Log(10);
        var margin = ParameterCovariance.Z95 * (se ?? double.NaN) * unit / Math.Log(10);
        return new Estimate(value, value - margin, value + margin);
    }

    /// <summary>The ratios of one class or one classical method, by covariate.</summary>
    private sealed record Series(Pen Pen, Estimate[] LogRatios);
}
