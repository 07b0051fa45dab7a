using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Ordering;
using Hicr.Files.Output;
using OxyPlot;

namespace Hicr.Files.Figures;

/// <summary>How sure the model is of each person's class. The probabilities come as [class][row].</summary>
internal static class ClassFigures
{
    private const int Bins = 20;
    private const int MaxDots = 1000;
    private const byte DotOpacity = 140;

    public static Figure Histograms(double[][] probabilities, Cohort cohort) =>
        new(
            "class-probabilities",
            "Each person's probability of belonging to a class, given their covariates and outcome. "
                + "Bars at 0 and 1 mean that people are told apart well.",
            [.. probabilities.Select((ofClass, latentClass) => Histogram(ofClass, latentClass, cohort))]
        );

    /// <summary>The paper's ternary plot for three classes: each corner is certainty of one class.</summary>
    public static Figure Triangle(double[][] probabilities, Cohort cohort)
    {
        var people = cohort.People;
        var rowsByClass = RowsToDraw(cohort).ToLookup(row => ClassTable.Likeliest(probabilities, row));

        var panel = EmptyTriangle();
        foreach (var members in rowsByClass.OrderBy(members => members.Key))
            panel.Line(DotPen(members.Key), members.Select(row => PlaceInTriangle(probabilities, row)));

        var who = people > MaxDots ? $"one of {MaxDots} people drawn at random" : "a person";
        var caption = $"Each dot is {who}. The nearer it is to a corner, the likelier that class.";
        return new Figure("class-triangle", caption, [panel]);
    }

    /// <summary>The rows of some people drawn at random.</summary>
    private static IEnumerable<int> RowsToDraw(Cohort cohort)
    {
        var random = RandomStreams.Create(0, "triangle");
        int[] rows = [.. Enumerable.Range(0, cohort.Rows)];
        if (cohort.Frequencies is not null && cohort.People > MaxDots)
        {
            var numbers = new Tally([.. rows.Select(row => (double)row)], cohort.Frequencies);
            return [.. Enumerable.Range(0, MaxDots).Select(_ => (int)numbers.At(random.Next(cohort.People)))];
        }

        random.Shuffle(rows);
        return rows.Take(MaxDots);
    }

    private static Panel EmptyTriangle()
    {
        // The axes are not drawn. They reach past the corners to leave room for the labels.
        var x = new Scale(null, -0.14, 1.14, []);
        var y = new Scale(null, -0.12, 1.12, []);
        return new Panel("Class probabilities", x, y, height: 360)
            .Line(new Pen(null, Pen.Grey, Width: 1), [(0, 0), (1, 0), (0.5, 1), (0, 0)])
            .Note("class 1", 0, -0.06)
            .Note("class 2", 1, -0.06)
            .Note("class 3", 0.5, 1.06);
    }

    /// <summary>The mean of the corners (0, 0), (1, 0) and (½, 1), weighted by the person's probabilities.</summary>
    private static (double X, double Y) PlaceInTriangle(double[][] probabilities, int row) =>
        (probabilities[1][row] + probabilities[2][row] / 2, probabilities[2][row]);

    private static Pen DotPen(int latentClass)
    {
        var pen = Pen.Marked(latentClass, null);
        return pen with { Line = LineStyle.None, Width = 2, Colour = OxyColor.FromAColor(DotOpacity, pen.Colour) };
    }

    private static Panel Histogram(double[] probabilities, int latentClass, Cohort cohort)
    {
        var counts = new double[Bins];
        foreach (var (row, probability) in probabilities.Index())
        {
            var bin = Math.Clamp((int)(probability * Bins), 0, Bins - 1);
            counts[bin] += cohort.FrequencyOf(row);
        }

        var x = Scale.Linear($"probability of class {latentClass + 1}", 0, 1);
        var y = Scale.Linear("people", 0, Scale.Headroom * counts.Max());
        var panel = new Panel($"Class {latentClass + 1}", x, y);
        var colour = Pen.Numbered(latentClass, null).Colour;
        foreach (var (bin, count) in counts.Index())
        {
            var left = (bin + 0.05) / Bins;
            var right = (bin + 0.95) / Bins;
            panel.Shade(colour, [(left, 0), (right, 0), (right, count), (left, count)]);
        }

        return panel;
    }
}
