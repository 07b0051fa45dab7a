using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>
/// Finds a covariate that the ones before it determine. In the Cholesky factor of their correlations, a column's
/// pivot is the share of its variance that the earlier columns leave unexplained (1 − R²).
/// </summary>
internal static class Collinearity
{
    // A smaller share counts as none. It allows for values that were rounded to six digits.
    private const double LeastUnexplained = 1e-9;

    // A column with a smaller standardised slope is not named as a cause.
    private const double LeastSlope = 1e-4;

    // With fewer rows to spare, covariates can match the times by chance.
    private const int SpareRows = 10;

    /// <exception cref="InputException">A covariate, or the time, is a weighted sum of other covariates.</exception>
    public static void Refuse(Cohort cohort, string timeColumn)
    {
        // The time comes last, to catch covariates that give it away, such as the ages at entry and at exit.
        var rows = cohort.Intervals;
        var covariates = rows.Strata is null ? rows.Z : Array.ConvertAll(rows.Z, z => WithinStrata(z, rows.Strata));
        var columns = CanCheckTime(cohort) ? [.. covariates, Standardised(cohort.Time)] : covariates;
        var correlations = Vectors.Gram(columns, Vectors.Filled(rows.Rows, 1.0 / rows.Rows));
        if (Factor(correlations).FirstDropped is not { } determined)
            return;

        var slopes = Factor(correlations[..determined]).Solve(correlations[determined].AsSpan(0, determined));
        throw Describe(cohort, determined, slopes, timeColumn);
    }

    private static bool CanCheckTime(Cohort cohort) =>
        cohort.Paths is null
        && cohort.Z.Length > 0
        && cohort.Rows > cohort.Z.Length + SpareRows
        && cohort.Time.Min() < cohort.Time.Max();

    /// <summary>
    /// The values less their stratum's mean, since each stratum's base hazards take up whatever is common to it.
    /// </summary>
    private static double[] WithinStrata(double[] values, Strata strata)
    {
        var sums = new double[strata.Names.Count];
        var counts = new int[strata.Names.Count];
        foreach (var (value, stratum) in values.Zip(strata.OfRow))
        {
            sums[stratum] += value;
            counts[stratum]++;
        }

        return [.. values.Zip(strata.OfRow, (value, stratum) => value - sums[stratum] / counts[stratum])];
    }

    private static Cholesky Factor(double[][] correlations) =>
        Cholesky.DroppingSmallPivots(correlations, _ => LeastUnexplained);

    private static double[] Standardised(double[] values)
    {
        var mean = values.Average();
        var scores = Array.ConvertAll(values, value => value - mean);
        var sd = Math.Sqrt(Vectors.Dot(scores, scores) / values.Length);
        for (var row = 0; row < scores.Length; row++)
            scores[row] /= sd;
        return scores;
    }

    /// <summary>Names the columns that determine one, from its slopes in a regression on those before it.</summary>
    private static InputException Describe(Cohort cohort, int determined, double[] slopes, string timeColumn)
    {
        List<string> causes = [];
        for (var j = 0; j < determined; j++)
        {
            if (Math.Abs(slopes[j]) > LeastSlope)
                causes.Add($"'{cohort.Covariates[j].Name}'");
        }

        if (causes.Count == 0 && cohort.Strata is not null)
        {
            return new InputException(
                $"Column '{cohort.Covariates[determined].Name}' is the same throughout each stratum, so its effect "
                    + "cannot be told from the strata's base hazards. Leave it out with --exclude."
            );
        }

        var relation = causes is [var only]
            ? $"a copy of {only}, perhaps on another scale"
            : $"a weighted sum of {string.Join(", ", causes)}";
        if (cohort.Strata is not null)
            relation += " within each stratum";
        if (determined == cohort.Covariates.Count)
        {
            return new InputException(
                $"The time in '{timeColumn}' is {relation}. "
                    + "A covariate must be known when follow-up starts: leave it out with --covariates."
            );
        }

        return new InputException(
            $"Column '{cohort.Covariates[determined].Name}' is {relation}, so their effects cannot be told apart. "
                + "Leave one of them out with --covariates."
        );
    }
}
