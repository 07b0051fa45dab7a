using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Output;
using OxyPlot;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Figures;

/// <summary>Hazard ratios by class and risk, beside those of Cox and Fine–Gray.</summary>
internal static class ForestFigure
{
    // Intervals are cut at a ratio of 100, so that one wild interval cannot flatten the others.
    private const double Reach = 2;

    /// <summary>The covariates that are 0 or 1 are drawn per unit, and the others per standard deviation.</summary>
    public static Figure Draw(AnalysisResult result, bool[] isIndicator) =>
        new(
            "hazard-ratios",
            "Hazard ratios with 95% intervals. So that they can share an axis, those marked SD are for one standard deviation of the covariate. "
                + "An interval that reaches the edge is cut off there.",
            [.. result.Data.Risks.Select(risk => Draw(result, risk, isIndicator))]
        )
        {
            Columns = Math.Min(2, result.Data.Risks.Count),
        };

    private static Panel Draw(AnalysisResult result, string risk, bool[] isIndicator)
    {
        var covariates = result.Data.Covariates;
        var series = Series(result, risk, isIndicator).ToList();
        var known = series.SelectMany(one => one.Ratios).Where(ratio => double.IsFinite(ratio.Value)).ToList();
        double[] ends =
        [
            -0.05,
            0.05,
            .. known.Select(ratio => ratio.Value),
            .. known
                .SelectMany(ratio => (double[])[ratio.Low, ratio.High])
                .Where(double.IsFinite)
                .Select(end => Math.Clamp(end, -Reach, Reach)),
        ];
        var margin = 0.04 * (ends.Max() - ends.Min());
        var x = Scale.Logarithmic(
            "hazard ratio",
            Math.Max(-300, ends.Min() - margin),
            Math.Min(300, ends.Max() + margin)
        );
        var y = new Scale(
            null,
            0.5 - covariates.Count,
            0.5,
            [.. covariates.Select((one, j) => ((double)-j, isIndicator[j] ? one.Name : $"{one.Name} (SD)"))]
        );
        var panel = new Panel($"Risk {Named(risk)}", x, y, 95 + covariates.Count * (11 * series.Count + 12));
        for (var j = 0; j < covariates.Count; j += 2)
            panel.Shade(
                OxyColor.FromAColor(12, OxyColors.Black),
                [(x.From, 0.5 - j), (x.To, 0.5 - j), (x.To, -0.5 - j), (x.From, -0.5 - j)]
            );
        panel.Line(new(null, Pen.Grey, Width: 1), [(0, y.From), (0, y.To)]);
        foreach (var (s, (pen, ratios)) in series.Index())
        {
            foreach (var (j, ratio) in ratios.Index())
            {
                var place = 0.5 - j - (s + 1.0) / (series.Count + 1);
                panel
                    .Line(
                        pen with
                        {
                            Label = null,
                            Marker = MarkerType.None,
                        },
                        [(ratio.Low, place), (ratio.High, place)]
                    )
                    .Line(pen, [(ratio.Value, place)]);
            }
        }

        return panel;
    }

    private static IEnumerable<(Pen Pen, Estimate[] Ratios)> Series(
        AnalysisResult result,
        string risk,
        bool[] isIndicator
    )
    {
        IReadOnlyList<Covariate> covariates = result.Data.Covariates;
        foreach (
            var own in result
                .Best.Coefficients.Where(one => one.Risk == risk && one.Term != Covariate.Frailty)
                .GroupBy(one => one.Class)
        )
        {
            var pen = Pen.Marked(own.Key - 1, result.Best.Classes == 1 ? "model" : $"class {own.Key}") with
            {
                Line = LineStyle.Solid,
            };
            yield return (
                pen,
                [.. own.Select((one, j) => Log10(one.Beta, one.Se, isIndicator[j] ? 1 / covariates[j].Sd : 1))]
            );
        }

        foreach (var (m, (name, coefficients)) in result.Classical.Methods().Index())
        {
            var pen = new Pen(
                name,
                m == 0 ? Pen.Ink : Pen.Grey,
                Marker: m == 0 ? MarkerType.Diamond : MarkerType.Triangle,
                Width: 1.5
            );
            yield return (
                pen,
                [
                    .. coefficients
                        .Where(one => one.Risk == risk)
                        .Select((one, j) => Log10(one.Beta, one.Se, isIndicator[j] ? 1 : covariates[j].Sd)),
                ]
            );
        }
    }

    private static Estimate Log10(double? beta, double? se, double unit)
    {
        double value = (beta ?? double.NaN) * unit / Math.Log(10),
            margin = ParameterCovariance.Z95 * (se ?? double.NaN) * unit / Math.Log(10);
        return new Estimate(value, value - margin, value + margin);
    }
}
