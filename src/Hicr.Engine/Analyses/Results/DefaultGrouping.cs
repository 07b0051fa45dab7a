using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Results;

/// <summary>The groups to draw when the user names none: by the column with the strongest effect on the primary risk.</summary>
internal static class DefaultGrouping
{
    private const int MostValues = 5,
        MostLevels = 8;

    /// <summary>One grouping, or none if no column can make one that fits a figure.</summary>
    public static Grouping[] Choose(Cohort cohort, AnalysisResult result)
    {
        // Squares are summed because a covariate that harms one class and protects another matters, though its mean effect is nil.
        var effects = result
            .Best.Coefficients.Where(one => one.Risk == cohort.Risks[0])
            .ToLookup(one => one.Term, one => result.Best.Weights[one.Class - 1] * one.Beta * one.Beta);
        var column = result
            .Data.Columns.Where(one => !(one.Levels?.Count > MostLevels))
            .MaxBy(one => one.Terms().Sum(term => effects[term].Sum()));
        if (column is null)
            return [];

        double[][] values = [.. column.Terms().Select(term => Raw(cohort, term))];
        if (column.Levels is { } levels)
        {
            var reference = levels.ToList().IndexOf(column.Reference!);
            var terms = Enumerable
                .Range(0, cohort.Rows)
                .Select(row => Array.FindIndex(values, indicator => indicator[row] > 0.5));
            return
            [
                new Grouping(
                    column.Name,
                    levels,
                    [
                        .. terms.Select(term =>
                            term < 0 ? reference
                            : term < reference ? term
                            : term + 1
                        ),
                    ]
                ),
            ];
        }

        double[] few = [.. values[0].Distinct().Take(MostValues + 1).Order()];
        return few.Length > MostValues
            ? [Quartiles.Split(column.Name, values[0])]
            :
            [
                new Grouping(
                    column.Name,
                    [.. few.Select(value => $"{value:G10}")],
                    Array.ConvertAll(values[0], value => Array.IndexOf(few, value))
                ),
            ];
    }

    /// <summary>A covariate in its own units, less the rounding that standardising left in its last digits.</summary>
    private static double[] Raw(Cohort cohort, string term)
    {
        var (j, covariate) = cohort.Covariates.Index().First(one => one.Item.Name == term);
        var scale = Math.Pow(10, 11 - Math.Floor(Math.Log10(Math.Abs(covariate.Mean) + covariate.Sd)));
        return Array.ConvertAll(cohort.Z[j], z => Math.Round((covariate.Mean + covariate.Sd * z) * scale) / scale + 0);
    }
}
