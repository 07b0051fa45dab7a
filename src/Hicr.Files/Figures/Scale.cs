using System.Globalization;
using Hicr.Engine.Inference.Curves;

namespace Hicr.Files.Figures;

/// <summary>A labelled place on an axis.</summary>
internal readonly record struct Tick(double At, string Label);

/// <summary>An axis: its title, its ends, and its ticks. A logarithmic one holds log10 of the values.</summary>
internal sealed record Scale(string? Title, double From, double To, IReadOnlyList<Tick> Ticks)
{
    /// <summary>The factor by which an axis reaches past its highest value, to keep that off the frame.</summary>
    public const double Headroom = 1.05;

    /// <summary>The most intervals between ticks that an axis is divided into.</summary>
    private const int MaxSteps = 6;

    /// <summary>The share of a step by which rounding may put a tick outside the axis.</summary>
    private const double RoundingSlack = 1e-9;

    private const double NearlyLinearDecades = 0.1;

    public static Scale Linear(string title, double from, double to)
    {
        to = to > from ? to : from + 1;
        var step = TimeGrid.RoundStep((to - from) / MaxSteps);
        var firstMultiple = Math.Ceiling(from / step - RoundingSlack);

        List<Tick> ticks = [];
        for (var i = 0; i <= MaxSteps + 1; i++)
        {
            var value = (firstMultiple + i) * step;
            if (value <= to + RoundingSlack * step)
                ticks.Add(new Tick(value, Format(value)));
        }

        return new Scale(title, from, to, ticks);
    }

    /// <summary>The ends are log10 of the values.</summary>
    public static Scale Logarithmic(string title, double from, double to)
    {
        var decades = to - from;

        // So short an axis is nearly linear, and may hold no round power of ten but 1.
        if (decades < NearlyLinearDecades)
        {
            var linear = Linear(title, Math.Pow(10, from), Math.Pow(10, to));
            return new Scale(title, from, to, [.. linear.Ticks.Select(tick => tick with { At = Math.Log10(tick.At) })]);
        }

        var decadesPerStep = (int)Math.Ceiling(decades / MaxSteps);
        var powers = Enumerable.Range((int)Math.Floor(from), (int)decades + 2);

        List<Tick> ticks = [];
        foreach (var power in powers.Where(power => power % decadesPerStep == 0))
        {
            foreach (var mantissa in MarkedMantissas(decades))
            {
                var at = power + Math.Log10(mantissa);
                if (at >= from && at <= to)
                    ticks.Add(new Tick(at, Format(mantissa * Math.Pow(10, power))));
            }
        }

        return new Scale(title, from, to, ticks);
    }

    /// <summary>Brings a value within ten lengths of the axis: one further out would only strain a browser.</summary>
    public double PullIn(double value) => Math.Clamp(value, 11 * From - 10 * To, 11 * To - 10 * From);

    /// <summary>The multiples of a power of ten that get a tick: the shorter the axis, the more.</summary>
    private static double[] MarkedMantissas(double decades) =>
        decades switch
        {
            < 0.35 => [1, 1.1, 1.25, 1.5, 7, 8, 9],
            < 1 => [1, 1.5, 2, 3, 5, 7],
            < 2.2 => [1, 2, 5],
            < 3.5 => [1, 3],
            _ => [1],
        };

    private static string Format(double value)
    {
        var needsExponent = Math.Abs(value) is >= 1e6 or (> 0 and < 0.99e-4);
        return value.ToString(needsExponent ? "0.####e0" : "0.#######", CultureInfo.InvariantCulture);
    }
}
