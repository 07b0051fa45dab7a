using Hicr.Engine;
using Hicr.Files.Output;
using OxyPlot;

namespace Hicr.Files.Figures;

/// <summary>How sure the model is of each person's class. The probabilities come as [class][row].</summary>
internal static class ClassFigures
{
    private const int Bins = 20,
        MaxDots = 1000;

    public static Figure Histograms(double[][] probabilities) =>
        new(
            "class-probabilities",
            "Each person's probability of belonging to a class, given their covariates and outcome. Bars at 0 and 1 mean that people are told apart well.",
            [.. probabilities.Select(Histogram)]
        );

    /// <summary>The paper's picture for three classes: each corner is certainty of one class.</summary>
    public static Figure Triangle(double[][] probabilities)
    {
        int[] rows = [.. Enumerable.Range(0, probabilities[0].Length)];
        RandomStreams.Create(0, "triangle").Shuffle(rows);
        var panel = new Panel(
            "Class probabilities",
            new Scale(null, -0.14, 1.14, []),
            new Scale(null, -0.12, 1.12, []),
            360
        )
            .Line(new(null, Pen.Grey, Width: 1), [(0, 0), (1, 0), (0.5, 1), (0, 0)])
            .Note("class 1", 0, -0.06)
            .Note("class 2", 1, -0.06)
            .Note("class 3", 0.5, 1.06);
        foreach (
            var own in rows.Take(MaxDots)
                .GroupBy(row => ClassTable.Likeliest(probabilities, row))
                .OrderBy(own => own.Key)
        )
        {
            var pen = Pen.Marked(own.Key, null);
            panel.Line(
                pen with
                {
                    Line = LineStyle.None,
                    Width = 2,
                    Colour = OxyColor.FromAColor(140, pen.Colour),
                },
                own.Select(row => (probabilities[1][row] + probabilities[2][row] / 2, probabilities[2][row]))
            );
        }

        var who = rows.Length > MaxDots ? $"one of {MaxDots} people drawn at random" : "a person";
        return new Figure(
            "class-triangle",
            $"Each dot is {who}. The nearer it is to a corner, the likelier that class.",
            [panel]
        );
    }

    private static Panel Histogram(double[] probabilities, int latentClass)
    {
        var counts = new int[Bins];
        foreach (var probability in probabilities)
            counts[Math.Clamp((int)(probability * Bins), 0, Bins - 1)]++;
        var panel = new Panel(
            $"Class {latentClass + 1}",
            Scale.Linear($"probability of class {latentClass + 1}", 0, 1),
            Scale.Linear("people", 0, 1.05 * counts.Max())
        );
        foreach (var (bin, count) in counts.Index())
        {
            double left = (bin + 0.05) / Bins,
                right = (bin + 0.95) / Bins;
            panel.Shade(Pen.Numbered(latentClass, null).Colour, [(left, 0), (right, 0), (right, count), (left, count)]);
        }

        return panel;
    }
}
