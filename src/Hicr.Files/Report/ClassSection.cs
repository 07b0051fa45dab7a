using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Files.Figures;
using Hicr.Files.Output;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>Who is in the classes, and how surely.</summary>
internal static class ClassSection
{
    public static Html? Write(ReportContent content)
    {
        var probabilities = content.ClassProbabilities;
        if (content.Best.Classes == 1)
            return null;

        string[] names = [.. probabilities.Select((_, l) => $"class {l + 1}")];
        var html = new Html("classes", "The classes")
            .Paragraph(
                "Class probabilities use each person's outcome. They describe this cohort in hindsight, and must not be used to predict."
            )
            .Figure(ClassFigures.Histograms(probabilities));
        if (content.Best.Classes == 3)
            html.Figure(ClassFigures.Triangle(probabilities));
        return html.Table(
                "Mean class probabilities of the people assigned to each class, which is their likeliest. A diagonal near 1 means clear classes.",
                ["assigned to", "people", .. names],
                Assignments(probabilities)
            )
            .Table(
                "The classes compared. Everybody counts towards a class by their probability of being in it. Covariates are a mean (SD) or a share.",
                ["", .. names],
                Profiles(content)
            )
            .Figure(content.CurveFigures.Classes());
    }

    private static IEnumerable<string[]> Assignments(double[][] probabilities)
    {
        var assigned = Enumerable
            .Range(0, probabilities[0].Length)
            .ToLookup(row => ClassTable.Likeliest(probabilities, row));
        return probabilities.Select(
            (_, l) =>
                (string[])
                    [
                        $"class {l + 1}",
                        $"{assigned[l].Count()}",
                        .. probabilities.Select(column =>
                            assigned.Contains(l) ? $"{assigned[l].Average(row => column[row]):0.00}" : "–"
                        ),
                    ]
        );
    }

    private static IEnumerable<string[]> Profiles(ReportContent content)
    {
        var (best, cohort) = (content.Best, content.Dataset.Cohort);
        yield return
        [
            "share (standard error)",
            .. best.Weights.Select(
                (weight, l) => Percent(weight) + (best.WeightsSe is { } se ? $" ({Points(se[l])})" : "")
            ),
        ];
        foreach (var (r, risk) in cohort.Risks.Index())
            yield return [$"events of risk {Named(risk)}", .. best.ClassEvents.Select(events => $"{events[r]:0}")];

        double[] totals = Array.ConvertAll(content.ClassProbabilities, column => column.Sum()),
            squares = new double[cohort.Rows];
        foreach (var (j, covariate) in cohort.Covariates.Index())
        {
            Vectors.Multiply(cohort.Z[j], cohort.Z[j], squares);
            yield return
            [
                covariate.Name,
                .. content.ClassProbabilities.Select(
                    (column, l) =>
                        Describe(
                            covariate,
                            content.IsIndicator[j],
                            Vectors.Dot(column, cohort.Z[j]) / totals[l],
                            Vectors.Dot(column, squares) / totals[l]
                        )
                ),
            ];
        }
    }

    private static string Describe(Covariate covariate, bool isIndicator, double mean, double meanSquare)
    {
        var (raw, spread) = (
            covariate.Mean + covariate.Sd * mean,
            covariate.Sd * Math.Sqrt(Math.Max(0, meanSquare - mean * mean))
        );
        var format = $"F{Math.Clamp(2 - (int)Math.Floor(Math.Log10(covariate.Sd) + 0.5), 0, 15)}";
        return isIndicator || double.IsNaN(raw)
            ? Percent(raw)
            : $"{raw.ToString(format, null)} ({spread.ToString(format, null)})";
    }
}
