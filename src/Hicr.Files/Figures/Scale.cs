using System.Globalization;
using Hicr.Engine.Inference.Curves;
using OxyPlot;
using OxyPlot.Axes;

namespace Hicr.Files.Figures;

/// <summary>An axis: its title, its ends, and its labelled ticks. A logarithmic one holds log10 of the values.</summary>
internal sealed record Scale(string? Title, double From, double To, IReadOnlyList<(double At, string Label)> Ticks)
{
    public static Scale Linear(string title, double from, double to)
    {
        to = to > from ? to : from + 1;
        var step = TimeGrid.RoundStep((to - from) / 6);
        var ticks = Enumerable
            .Range(0, 8)
            .Select(i => (Math.Ceiling(from / step - 1e-9) + i) * step + 0)
            .Where(tick => tick <= to + 1e-9 * step);
        return new(title, from, to, [.. ticks.Select(tick => (tick, Text(tick)))]);
    }

    /// <summary>The ends are log10 of the values.</summary>
    public static Scale Logarithmic(string title, double from, double to)
    {
        double[] digits = (to - from) switch
        {
            < 0.35 => [1, 1.1, 1.25, 1.5, 7, 8, 9],
            < 1 => [1, 1.5, 2, 3, 5, 7],
            < 2.2 => [1, 2, 5],
            < 3.5 => [1, 3],
            _ => [1],
        };
        var stride = (int)Math.Ceiling((to - from) / 6);
        var powers = Enumerable.Range((int)Math.Floor(from), (int)(to - from) + 2).Where(power => power % stride == 0);
        var ticks = powers.SelectMany(power =>
            digits.Select(digit => (At: power + Math.Log10(digit), Text(digit * Math.Pow(10, power))))
        );
        return new(title, from, to, [.. ticks.Where(tick => tick.At >= from && tick.At <= to)]);
    }

    /// <summary>The room that the widest tick label needs, in pixels.</summary>
    public double LabelWidth =>
        14 * Ticks.Select(tick => Panel.Ems(Panel.Label(tick.Label, 24))).DefaultIfEmpty().Max();

    public Axis ToAxis(AxisPosition position) =>
        new FixedTicks([.. Ticks.Select(tick => tick.At)])
        {
            Position = position,
            Minimum = From,
            Maximum = To,
            Title = Title is null ? null : Panel.Label(Title, 40),
            LabelFormatter = value => Panel.Label(Ticks.FirstOrDefault(tick => tick.At == value).Label ?? "", 24),
            AxisTitleDistance = position == AxisPosition.Left ? 10 + 0.25 * LabelWidth : 6,
            ClipTitle = false,
            TitleFontSize = Math.Min(
                14,
                (position == AxisPosition.Left ? 250 : 330) / Panel.Ems(Panel.Label(Title ?? "", 40))
            ),
            MinorTickSize = 0,
            MajorTickSize = 4,
            TicklineColor = Pen.Grey,
            MajorGridlineStyle = Title is null ? LineStyle.None : LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(235, 235, 235),
        };

    private static string Text(double value) =>
        value.ToString(
            Math.Abs(value) is >= 1e6 or (> 0 and < 0.99e-4) ? "0.####e0" : "0.#######",
            CultureInfo.InvariantCulture
        );

    private sealed class FixedTicks(double[] ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        ) => (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
    }
}
