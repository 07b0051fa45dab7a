using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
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
        const string Caption =
            "Each class's share, and the mean class probabilities of the people assigned to it, which is their "
            + "likeliest. A diagonal near 1 means clear classes.";
        string[] header = ["assigned to", "share (standard error)", "people", .. classNames];
        html.Table(new CaptionedTable(Caption, header, [.. AssignmentRows(content, classNames)]));
        return html.Figure(content.CurveFigures.Classes());
    }

    private static IEnumerable<string[]> AssignmentRows(ReportContent content, string[] classNames)
    {
        var cohort = content.Dataset.Cohort;
        var probabilities = content.ClassProbabilities;
        var people = Enumerable.Range(0, probabilities[0].Length);
        var peopleByClass = people.ToLookup(person => ClassTable.Likeliest(probabilities, person));
        foreach (var (latentClass, name) in classNames.Index())
        {
            int[] assigned = [.. peopleByClass[latentClass]];
            yield return
            [
                name,
                Share(content.Best, latentClass),
                $"{assigned.Sum(cohort.FrequencyOf)}",
                .. probabilities.Select(column => Mean(column, cohort, assigned)),
            ];
        }
    }

    private static string Mean(double[] values, Cohort cohort, int[] people) =>
        people.Length == 0
            ? "–"
            : $"{people.Sum(person => cohort.WeightOf(person) * values[person]) / people.Sum(cohort.WeightOf):0.00}";

    private static string Share(BestModel best, int latentClass)
    {
        var error = best.WeightsSe is { } errors ? $" ({PercentagePoints(errors[latentClass])})" : "";
        return Percent(best.Weights[latentClass]) + error;
    }
}
