using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Analyses.Results;

/// <summary>The groups to draw if the user names none: by the column with most effect on the primary risk.</summary>
internal static class DefaultGrouping
{
    // A number with more values is split at its quartiles, and a factor with more levels is not used.
    private const int MostValues = 5;
    private const int MostLevels = 8;

    /// <summary>One grouping, or none if no column can make one that fits a figure.</summary>
    public static Grouping[] Choose(Cohort cohort, AnalysisResult result)
    {
        var candidates = result.Data.Columns.Where(column =>
            column.Levels is null || column.Levels.Count <= MostLevels
        );
        var strongestFirst = candidates.OrderByDescending(column => column.Terms().Sum(term => Effect(result, term)));
        var groupings = strongestFirst.Select(column =>
            column.Levels is null ? ByNumber(cohort, column.Name) : ByFactor(cohort, column)
        );

        // Groups go by values at entry, which a treatment that everybody starts without does not part.
        return
        [
            .. groupings
                .Where(grouping => grouping.Labels.Count > 1 && grouping.AreAllAlwaysFilled(cohort.Rows))
                .Take(1),
        ];
    }

    /// <summary>
    /// Σ_l w_l·β_l² + Σ γ². A covariate that harms one class and protects another counts, though its mean is 0, and
    /// so does one whose effect is shaped like a U.
    /// </summary>
    private static double Effect(AnalysisResult result, string term)
    {
        double effect = 0;
        foreach (var coefficient in result.Best.Coefficients)
        {
            if (coefficient.Risk == result.Data.Risks[0] && coefficient.Term == term)
                effect += result.Best.Weights[coefficient.Class - 1] * coefficient.Beta * coefficient.Beta;
        }
        foreach (var (shape, stored) in result.Best.Terms.Zip(result.Best.ShapeColumns?.Terms ?? []))
        {
            if (shape.BearsOn(result.Data.Risks[0], term))
                effect += Vectors.Dot(stored.Gamma, stored.Gamma);
        }

        return effect;
    }

    private static Grouping ByNumber(Cohort cohort, string name)
    {
        var values = RawValues(cohort, name);
        double[] distinct = [.. values.Distinct().Take(MostValues + 1).Order()];
        if (distinct.Length > MostValues)
            return Quartiles.Split(name, values, cohort);

        var labels = Array.ConvertAll(distinct, value => $"{value:G10}");
        return new Grouping(name, labels, Array.ConvertAll(values, value => Array.IndexOf(distinct, value)));
    }

    private static Grouping ByFactor(Cohort cohort, CovariateColumn factor)
    {
        List<string> levels = [.. factor.Levels!];
        var reference = levels.IndexOf(factor.Reference!);
        var groups = new int[cohort.Imputations.Count * cohort.Rows];
        Array.Fill(groups, reference);

        // Every level but the reference has a column of 0 and 1.
        var otherLevels = Enumerable.Range(0, levels.Count).Where(level => level != reference);
        foreach (var (level, term) in otherLevels.Zip(factor.Terms()))
        {
            var indicator = RawValues(cohort, term);
            for (var row = 0; row < groups.Length; row++)
            {
                if (indicator[row] > 0.5)
                    groups[row] = level;
            }
        }
        return new Grouping(factor.Name, levels, groups);
    }

    private static double[] RawValues(Cohort cohort, string term)
    {
        var j = cohort.Covariates.ToList().FindIndex(covariate => covariate.Name == term);
        return Array.ConvertAll(cohort.Stack(own => own.Z[j]), cohort.Covariates[j].Unstandardise);
    }
}
