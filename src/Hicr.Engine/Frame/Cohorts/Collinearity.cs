using System.Numerics.Tensors;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>Finds a covariate that the ones before it determine, by a Cholesky factorisation that stops at the first empty pivot.</summary>
internal static class Collinearity
{
    // The share of a column's variance that the others must leave unexplained (1 − R²). It allows for values rounded to six digits.
    private const double Tolerance = 1e-9;

    // With fewer rows to spare, covariates can match the times by chance.
    private const int SpareRows = 10;

    private const int RowsInCache = 2048;

    public static void Refuse(Cohort cohort, string timeColumn)
    {
        // The time comes last: covariates that give it away, such as the ages at entry and at exit, would predict it perfectly.
        var checksTime =
            cohort.Z.Length > 0 && cohort.Rows > cohort.Z.Length + SpareRows && cohort.Time.Min() < cohort.Time.Max();
        var factor = Products(checksTime ? [.. cohort.Z, Standardised(cohort.Time)] : cohort.Z, cohort.Rows);
        for (var j = 0; j < factor.Length; j++)
        {
            var row = factor[j];
            for (var k = 0; k < j; k++)
                row[k] = (row[k] - TensorPrimitives.Dot(row.AsSpan(0, k), factor[k].AsSpan(0, k))) / factor[k][k];
            var unexplained = row[j] - TensorPrimitives.SumOfSquares<double>(row.AsSpan(0, j));
            if (unexplained < Tolerance)
                throw Describe(cohort, j, Slopes(factor, j), timeColumn);
            row[j] = Math.Sqrt(unexplained);
        }
    }

    private static double[] Standardised(double[] values)
    {
        var (mean, centred) = (values.Average(), new double[values.Length]);
        TensorPrimitives.Subtract(values, mean, centred);
        TensorPrimitives.Divide(
            centred,
            Math.Sqrt(TensorPrimitives.SumOfSquares<double>(centred) / values.Length),
            centred
        );
        return centred;
    }

    // The lower triangle of the correlation matrix.
    private static double[][] Products(double[][] columns, int rows)
    {
        double[][] products = [.. columns.Select((_, j) => new double[j + 1])];
        for (var first = 0; first < rows; first += RowsInCache)
        {
            var length = Math.Min(RowsInCache, rows - first);
            for (var j = 0; j < columns.Length; j++)
            {
                for (var k = 0; k <= j; k++)
                    products[j][k] +=
                        TensorPrimitives.Dot(columns[j].AsSpan(first, length), columns[k].AsSpan(first, length)) / rows;
            }
        }

        return products;
    }

    // The regression of column j on those before it.
    private static double[] Slopes(double[][] factor, int j)
    {
        var slopes = factor[j][..j];
        for (var k = j - 1; k >= 0; k--)
        {
            slopes[k] /= factor[k][k];
            for (var i = 0; i < k; i++)
                slopes[i] -= factor[k][i] * slopes[k];
        }

        return slopes;
    }

    private static InputException Describe(Cohort cohort, int j, double[] slopes, string timeColumn)
    {
        string[] others =
        [
            .. cohort
                .Covariates.Take(j)
                .Where((_, k) => Math.Abs(slopes[k]) > 1e-4)
                .Select(covariate => $"'{covariate.Name}'"),
        ];
        var relation = others is [var only]
            ? $"a copy of {only}, perhaps on another scale"
            : $"a weighted sum of {string.Join(", ", others)}";
        return new InputException(
            j < cohort.Covariates.Count
                ? $"Column '{cohort.Covariates[j].Name}' is {relation}, so their effects cannot be told apart. Leave one of them out with --covariates."
                : $"The time in '{timeColumn}' is {relation}. A covariate must be known when follow-up starts: leave it out with --covariates."
        );
    }
}
