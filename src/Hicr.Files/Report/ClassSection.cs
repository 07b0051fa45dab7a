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
        if (content.Best.Classes == 1)
            return null;

        var cohort = content.Dataset.Cohort;
        var probabilities = content.ClassProbabilities;
        string[] classNames = [.. Enumerable.Range(1, content.Best.Classes).Select(number => $"class {number}")];
        var html = new Html("classes", "The classes");
        html.Paragraph(
            "Class probabilities use each person's outcome.",
            "They describe this cohort in hindsight, and must not be used to predict."
        );
        html.Figure(ClassFigures.Histograms(probabilities, cohort));
        if (content.Best.Classes == 3)
            html.Figure(ClassFigures.Triangle(probabilities, cohort));
        html.Table(
            "Mean class probabilities of the people assigned to each class, which is their likeliest. "
                + "A diagonal near 1 means clear classes.",
            ["assigned to", "people", .. classNames],
            AssignmentRows(probabilities, cohort, classNames)
        );
        html.Table(
            "The classes compared. Everybody counts towards a class by their probability of being in it. "
                + "Covariates are a mean (SD) or a share.",
            ["", .. classNames],
            [ShareRow(content), .. EventRows(content), .. CovariateRows(content)]
        );
        return html.Figure(content.CurveFigures.Classes());
    }

    private static IEnumerable<string[]> AssignmentRows(double[][] probabilities, Cohort cohort, string[] classNames)
    {
        var people = Enumerable.Range(0, probabilities[0].Length);
        var peopleByClass = people.ToLookup(person => ClassTable.Likeliest(probabilities, person));
        foreach (var (latentClass, name) in classNames.Index())
        {
            int[] assigned = [.. peopleByClass[latentClass]];
            yield return
            [
                name,
                $"{assigned.Sum(cohort.FrequencyOf)}",
                .. probabilities.Select(column => Mean(column, cohort, assigned)),
            ];
        }
    }

    private static string Mean(double[] values, Cohort cohort, int[] people) =>
        people.Length == 0
            ? "–"
            : $"{people.Sum(person => cohort.WeightOf(person) * values[person]) / people.Sum(cohort.WeightOf):0.00}";

    private static List<string> ShareRow(ReportContent content)
    {
        List<string> row = ["share (standard error)"];
        foreach (var (latentClass, weight) in content.Best.Weights.Index())
        {
            var error = content.Best.WeightsSe is { } errors ? $" ({PercentagePoints(errors[latentClass])})" : "";
            row.Add(Percent(weight) + error);
        }

        return row;
    }

    private static IEnumerable<string[]> EventRows(ReportContent content)
    {
        foreach (var (r, risk) in content.Data.Risks.Index())
        {
            var eventsByClass = content.Best.ClassEvents.Select(events => $"{events[r]:0}");
            yield return [$"events of risk {Named(risk)}", .. eventsByClass];
        }
    }

    /// <summary>
    /// Each covariate's mean and spread at entry in each class, with people weighted by their probabilities.
    /// </summary>
    private static IEnumerable<List<string>> CovariateRows(ReportContent content)
    {
        var cohort = content.Dataset.Cohort;
        var shares = Array.ConvertAll(content.ClassProbabilities, probabilities =>
            probabilities.Select((probability, row) => probability * cohort.WeightOf(row)).ToArray()
        );
        foreach (var (j, covariate) in cohort.Covariates.Index())
        {
            var values = Vectors.Mean([.. cohort.Imputations.Select(own => own.Z[j])]);
            var squares = Vectors.Mean([.. cohort.Imputations.Select(own => Array.ConvertAll(own.Z[j], z => z * z))]);
            List<string> row = [covariate.Name];
            foreach (var ofClass in shares)
            {
                var size = ofClass.Sum();
                var mean = Vectors.Dot(ofClass, values) / size;
                var meanSquare = Vectors.Dot(ofClass, squares) / size;
                row.Add(InRawUnits(covariate, content.IsIndicator[j], mean, meanSquare));
            }

            yield return row;
        }
    }

    /// <summary>A share, or "mean (SD)", from the first two moments of the standardised covariate.</summary>
    private static string InRawUnits(Covariate covariate, bool isIndicator, double mean, double meanSquare)
    {
        var rawMean = covariate.Mean + covariate.Sd * mean;
        if (isIndicator || double.IsNaN(rawMean))
            return Percent(rawMean);

        var rawSd = covariate.Sd * Math.Sqrt(Math.Max(0, meanSquare - mean * mean));

        // Enough decimals to show about a hundredth of the cohort's standard deviation.
        var magnitude = (int)Math.Floor(Math.Log10(covariate.Sd) + 0.5);
        var format = $"F{Math.Clamp(2 - magnitude, 0, 15)}";
        return $"{rawMean.ToString(format, null)} ({rawSd.ToString(format, null)})";
    }
}
